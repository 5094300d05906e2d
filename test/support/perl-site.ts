/** The SQL of a site as the Perl module's manual lays it out, with unquoted names and each database's own types. */
export function perlSite(dialect, { keys = true } = {}) {
  const mysql = dialect === 'mysql';
  const key = (text) => (keys ? `, ${text}` : '');
  const changefreq = mysql ? "enum('daily', 'never')" : dialect === 'postgres' ? 'frequency' : 'varchar(20)';
  const options = mysql ? 'default charset latin1' : '';
  return `
    ${dialect === 'postgres' ? "create type frequency as enum ('daily', 'never');" : ''}
    create table cgiapp_lang (lang varchar(2) not null, "collation" varchar(2) ${key('primary key (lang)')}) ${options};
    create table cgiapp_structure (internalId numeric(10, 0) not null, template varchar(20), lastmod date, changefreq ${changefreq},
      priority decimal(3, 3), lineage varchar(255), "rank" numeric(10, 0) ${key('primary key (internalId), unique (lineage, "rank")')}) ${options};
    create table cgiapp_pages (pageId varchar(255) not null, lang varchar(2) not null, internalId numeric(10, 0) not null, title text,
      price decimal(6, 2), serial bigint, opens date, open_now boolean ${key('primary key (lang, internalId), unique (pageId)')}) ${options};
    create table cgiapp_values (lang varchar(2), internalId numeric(10, 0), param varchar(20), value text ${key('unique (lang, internalId, param)')}) ${options};
    insert into cgiapp_lang values ('en', 'GB'), ('de', 'DE');
    insert into cgiapp_structure values (0, 'page.tmpl', '2020-02-19', 'daily', 0.8, '', 0), (1, 'page.tmpl', null, 'never', 0.25, '0', 10),
      (2, 'page.tmpl', null, 'never', 0.25, '0', 9), (404, '404.tmpl', null, 'never', null, '', 1);
    insert into cgiapp_pages values ('en/Home', 'en', 0, 'Home', 12.25, 9007199254740993, '2020-02-19', true),
      ('de/über', 'de', 0, 'Über', null, 7, null, false), ('en/ten', 'en', 1, 'Ten', null, null, null, null),
      ('en/nine', 'en', 2, 'Nine', null, null, null, null), ('en/404', 'en', 404, 'Lost', null, null, null, null);
    insert into cgiapp_values values ('en', null, 'motto', 'shared'), ('en', 1, 'motto', 'own')`;
}
