# Texts that all pages of a language share. A template prints one with <TMPL_VAR value.site_name>.
- { lang: en, param: site_name, value: My site }
- { lang: de, param: site_name, value: Meine Website }

- { lang: en, param: menu, value: Menu }
- { lang: de, param: menu, value: Menü }

- { lang: en, param: languages, value: Languages }
- { lang: de, param: languages, value: Sprachen }

- { lang: en, param: skip, value: Skip to content }
- { lang: de, param: skip, value: Zum Inhalt springen }
