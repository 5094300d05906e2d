# Texts that all pages of a language share. A template prints one with <TMPL_VAR value.site_name>.
- { lang: en, param: site_name, value: Heron Hill Observatory }
- { lang: de, param: site_name, value: Sternwarte Reiherberg }
- { lang: ja, param: site_name, value: さぎ山天文台 }
- { lang: ar, param: site_name, value: مرصد تلّة البلشون }

- { lang: en, param: hours_heading, value: Opening hours }
- { lang: de, param: hours_heading, value: Öffnungszeiten }
- { lang: ja, param: hours_heading, value: 開館時間 }
- { lang: ar, param: hours_heading, value: مواعيد الزيارة }

- { lang: en, param: hours, value: "Friday and Saturday, from dusk until 23:30" }
- { lang: de, param: hours, value: "Freitag und Samstag, von der Dämmerung bis 23:30 Uhr" }
- { lang: ja, param: hours, value: 金曜・土曜の日没から23時30分まで }
- { lang: ar, param: hours, value: "الجمعة والسبت، من الغسق حتى 23:30" }

- { lang: en, param: plan_visit, value: Plan your visit }
- { lang: de, param: plan_visit, value: Besuch planen }
- { lang: ja, param: plan_visit, value: 見学のご案内 }
- { lang: ar, param: plan_visit, value: خطّط لزيارتك }

- { lang: en, param: colophon, value: This observatory is fictional. It is the example site of pagelookup. }
- { lang: de, param: colophon, value: Diese Sternwarte ist erfunden. Sie ist die Beispielseite von pagelookup. }
- { lang: ja, param: colophon, value: この天文台は架空のものです。pagelookup のサンプルサイトです。 }
- { lang: ar, param: colophon, value: هذا المرصد من نسج الخيال، وهو الموقع النموذجي لبرنامج pagelookup. }

# Navigation
- { lang: en, param: contents, value: On this page }
- { lang: de, param: contents, value: Auf dieser Seite }
- { lang: ja, param: contents, value: 目次 }
- { lang: ar, param: contents, value: في هذه الصفحة }

- { lang: en, param: skip, value: Skip to content }
- { lang: de, param: skip, value: Zum Inhalt springen }
- { lang: ja, param: skip, value: 本文へ移動 }
- { lang: ar, param: skip, value: انتقل إلى المحتوى }

- { lang: en, param: menu, value: Main menu }
- { lang: de, param: menu, value: Hauptmenü }
- { lang: ja, param: menu, value: メインメニュー }
- { lang: ar, param: menu, value: القائمة الرئيسية }

- { lang: en, param: languages, value: Languages }
- { lang: de, param: languages, value: Sprachen }
- { lang: ja, param: languages, value: 言語 }
- { lang: ar, param: languages, value: اللغات }

- { lang: en, param: breadcrumbs, value: You are here }
- { lang: de, param: breadcrumbs, value: Sie sind hier }
- { lang: ja, param: breadcrumbs, value: 現在位置 }
- { lang: ar, param: breadcrumbs, value: أنت هنا }

- { lang: en, param: section, value: In this section }
- { lang: de, param: section, value: In diesem Bereich }
- { lang: ja, param: section, value: このセクションの内容 }
- { lang: ar, param: section, value: في هذا القسم }

# News
- { lang: en, param: latest, value: Latest news }
- { lang: de, param: latest, value: Zuletzt gemeldet }
- { lang: ja, param: latest, value: 最新のお知らせ }
- { lang: ar, param: latest, value: آخر الأخبار }

- { lang: en, param: topics, value: Topics }
- { lang: de, param: topics, value: Themen }
- { lang: ja, param: topics, value: テーマ }
- { lang: ar, param: topics, value: المواضيع }

- { lang: en, param: feed, value: Subscribe to the feed }
- { lang: de, param: feed, value: Feed abonnieren }
- { lang: ja, param: feed, value: フィードを購読 }
- { lang: ar, param: feed, value: اشترك في الخلاصة }

- { lang: en, param: more_posts, value: More posts }
- { lang: de, param: more_posts, value: Weitere Beiträge }
- { lang: ja, param: more_posts, value: ほかの記事 }
- { lang: ar, param: more_posts, value: أخبار أخرى }

- { lang: en, param: newer, value: Newer }
- { lang: de, param: newer, value: Neuer }
- { lang: ja, param: newer, value: 新しい記事 }
- { lang: ar, param: newer, value: الأحدث }

- { lang: en, param: older, value: Older }
- { lang: de, param: older, value: Älter }
- { lang: ja, param: older, value: 古い記事 }
- { lang: ar, param: older, value: الأقدم }

# Search
- { lang: en, param: search, value: Search }
- { lang: de, param: search, value: Suchen }
- { lang: ja, param: search, value: 検索 }
- { lang: ar, param: search, value: بحث }

- { lang: en, param: search_title, value: Search this site }
- { lang: de, param: search_title, value: Website durchsuchen }
- { lang: ja, param: search_title, value: サイト内検索 }
- { lang: ar, param: search_title, value: البحث في الموقع }

- { lang: en, param: results, value: "Pages found:" }
- { lang: de, param: results, value: "Gefundene Seiten:" }
- { lang: ja, param: results, value: 見つかったページ： }
- { lang: ar, param: results, value: "عدد الصفحات المطابقة:" }

- { lang: en, param: no_results, value: "Nothing found. Try fewer words, or other ones." }
- { lang: de, param: no_results, value: Nichts gefunden. Versuchen Sie es mit weniger oder anderen Wörtern. }
- { lang: ja, param: no_results, value: 見つかりませんでした。語を減らすか、別の語でお試しください。 }
- { lang: ar, param: no_results, value: لم نجد شيئًا. جرّب كلمات أقل أو كلمات أخرى. }

- { lang: en, param: search_refused, value: We could not run this search. }
- { lang: de, param: search_refused, value: Diese Suche konnten wir nicht ausführen. }
- { lang: ja, param: search_refused, value: この検索は実行できませんでした。 }
- { lang: ar, param: search_refused, value: تعذّر إجراء هذا البحث. }

- { lang: en, param: result_pages, value: Result pages }
- { lang: de, param: result_pages, value: Ergebnisseiten }
- { lang: ja, param: result_pages, value: 検索結果のページ }
- { lang: ar, param: result_pages, value: صفحات النتائج }

- { lang: en, param: previous, value: Previous }
- { lang: de, param: previous, value: Zurück }
- { lang: ja, param: previous, value: 前へ }
- { lang: ar, param: previous, value: السابق }

- { lang: en, param: next, value: Next }
- { lang: de, param: next, value: Weiter }
- { lang: ja, param: next, value: 次へ }
- { lang: ar, param: next, value: التالي }

# A row with an internalId holds on that page alone: the refractor (id: 8) has hours of its own.
- { lang: en, internalId: 8, param: hours, value: "Friday and Saturday from dusk, and Sunday from 14:00 to 16:00" }
- { lang: de, internalId: 8, param: hours, value: "Freitag und Samstag ab der Dämmerung, Sonntag von 14 bis 16 Uhr" }
- { lang: ja, internalId: 8, param: hours, value: 金曜・土曜の日没後と、日曜の14時から16時まで }
- { lang: ar, internalId: 8, param: hours, value: "الجمعة والسبت من الغسق، والأحد من 14:00 إلى 16:00" }
