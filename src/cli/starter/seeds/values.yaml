# Texts that all pages of a language share. A template prints one with <TMPL_VAR value.site_name>.
- { lang: en, param: site_name, value: My site }
- { lang: de, param: site_name, value: Meine Website }

- { lang: en, param: menu, value: Menu }
- { lang: de, param: menu, value: Menü }

- { lang: en, param: languages, value: Languages }
- { lang: de, param: languages, value: Sprachen }

- { lang: en, param: contents, value: On this page }
- { lang: de, param: contents, value: Auf dieser Seite }

- { lang: en, param: skip, value: Skip to content }
- { lang: de, param: skip, value: Zum Inhalt springen }

- { lang: en, param: newer, value: Newer posts }
- { lang: de, param: newer, value: Neuere Beiträge }

- { lang: en, param: older, value: Older posts }
- { lang: de, param: older, value: Ältere Beiträge }

- { lang: en, param: feed, value: Subscribe to the feed }
- { lang: de, param: feed, value: Feed abonnieren }

- { lang: en, param: search, value: Search }
- { lang: de, param: search, value: Suche }

- { lang: en, param: search_none, value: Nothing was found. }
- { lang: de, param: search_none, value: Es wurde nichts gefunden. }

- { lang: en, param: search_refused, value: This search cannot be made. }
- { lang: de, param: search_refused, value: Diese Suche ist nicht möglich. }
