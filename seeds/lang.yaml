# The site's languages. "collation" is the region; any other key becomes a column that templates can print.
- { lang: en, collation: GB }
- { lang: de, collation: DE }
- { lang: ja, collation: JP }
- { lang: ar, collation: EG }
