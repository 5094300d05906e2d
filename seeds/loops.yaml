# The lists of the programme page (id: 3), which templates/programme.tmpl prints.
# A row is one field of one item. "rank" says which item; "lineage" is the rank of the item that a nested list is under.

# Spring
- { lang: en, internalId: 3, loopName: seasons, lineage: "", rank: 0, param: name, value: Spring }
- { lang: de, internalId: 3, loopName: seasons, lineage: "", rank: 0, param: name, value: Frühling }
- { lang: ja, internalId: 3, loopName: seasons, lineage: "", rank: 0, param: name, value: 春 }
- { lang: ar, internalId: 3, loopName: seasons, lineage: "", rank: 0, param: name, value: الربيع }

- { lang: en, internalId: 3, loopName: sights, lineage: "0", rank: 0, param: name, value: Whirlpool Galaxy }
- { lang: de, internalId: 3, loopName: sights, lineage: "0", rank: 0, param: name, value: Strudelgalaxie }
- { lang: ja, internalId: 3, loopName: sights, lineage: "0", rank: 0, param: name, value: 子持ち銀河 }
- { lang: ar, internalId: 3, loopName: sights, lineage: "0", rank: 0, param: name, value: مجرة الدوّامة }
- { lang: en, internalId: 3, loopName: sights, lineage: "0", rank: 0, param: note, value: A spiral with a small companion }
- { lang: de, internalId: 3, loopName: sights, lineage: "0", rank: 0, param: note, value: Eine Spirale mit kleiner Begleiterin }
- { lang: ja, internalId: 3, loopName: sights, lineage: "0", rank: 0, param: note, value: 小さな銀河を連れた渦巻 }
- { lang: ar, internalId: 3, loopName: sights, lineage: "0", rank: 0, param: note, value: حلزون ترافقه مجرة صغيرة }

- { lang: en, internalId: 3, loopName: sights, lineage: "0", rank: 1, param: name, value: Beehive Cluster }
- { lang: de, internalId: 3, loopName: sights, lineage: "0", rank: 1, param: name, value: Krippe }
- { lang: ja, internalId: 3, loopName: sights, lineage: "0", rank: 1, param: name, value: プレセペ星団 }
- { lang: ar, internalId: 3, loopName: sights, lineage: "0", rank: 1, param: name, value: عنقود النثرة }
- { lang: en, internalId: 3, loopName: sights, lineage: "0", rank: 1, param: note, value: A swarm of stars in Cancer }
- { lang: de, internalId: 3, loopName: sights, lineage: "0", rank: 1, param: note, value: Ein Sternenschwarm im Krebs }
- { lang: ja, internalId: 3, loopName: sights, lineage: "0", rank: 1, param: note, value: かに座に群れる星々 }
- { lang: ar, internalId: 3, loopName: sights, lineage: "0", rank: 1, param: note, value: سرب من النجوم في السرطان }

# Summer
- { lang: en, internalId: 3, loopName: seasons, lineage: "", rank: 1, param: name, value: Summer }
- { lang: de, internalId: 3, loopName: seasons, lineage: "", rank: 1, param: name, value: Sommer }
- { lang: ja, internalId: 3, loopName: seasons, lineage: "", rank: 1, param: name, value: 夏 }
- { lang: ar, internalId: 3, loopName: seasons, lineage: "", rank: 1, param: name, value: الصيف }

- { lang: en, internalId: 3, loopName: sights, lineage: "1", rank: 0, param: name, value: Ring Nebula }
- { lang: de, internalId: 3, loopName: sights, lineage: "1", rank: 0, param: name, value: Ringnebel }
- { lang: ja, internalId: 3, loopName: sights, lineage: "1", rank: 0, param: name, value: 環状星雲 }
- { lang: ar, internalId: 3, loopName: sights, lineage: "1", rank: 0, param: name, value: سديم الحلقة }
- { lang: en, internalId: 3, loopName: sights, lineage: "1", rank: 0, param: note, value: The last breath of a star }
- { lang: de, internalId: 3, loopName: sights, lineage: "1", rank: 0, param: note, value: Der letzte Atemzug eines Sterns }
- { lang: ja, internalId: 3, loopName: sights, lineage: "1", rank: 0, param: note, value: 星が最期に吐いた息 }
- { lang: ar, internalId: 3, loopName: sights, lineage: "1", rank: 0, param: note, value: آخر أنفاس نجم }

- { lang: en, internalId: 3, loopName: sights, lineage: "1", rank: 1, param: name, value: Albireo }
- { lang: de, internalId: 3, loopName: sights, lineage: "1", rank: 1, param: name, value: Albireo }
- { lang: ja, internalId: 3, loopName: sights, lineage: "1", rank: 1, param: name, value: アルビレオ }
- { lang: ar, internalId: 3, loopName: sights, lineage: "1", rank: 1, param: name, value: منقار الدجاجة }
- { lang: en, internalId: 3, loopName: sights, lineage: "1", rank: 1, param: note, value: One gold star and one blue }
- { lang: de, internalId: 3, loopName: sights, lineage: "1", rank: 1, param: note, value: Ein goldener und ein blauer Stern }
- { lang: ja, internalId: 3, loopName: sights, lineage: "1", rank: 1, param: note, value: 金色と青の二重星 }
- { lang: ar, internalId: 3, loopName: sights, lineage: "1", rank: 1, param: note, value: نجم ذهبي وآخر أزرق }

# Autumn
- { lang: en, internalId: 3, loopName: seasons, lineage: "", rank: 2, param: name, value: Autumn }
- { lang: de, internalId: 3, loopName: seasons, lineage: "", rank: 2, param: name, value: Herbst }
- { lang: ja, internalId: 3, loopName: seasons, lineage: "", rank: 2, param: name, value: 秋 }
- { lang: ar, internalId: 3, loopName: seasons, lineage: "", rank: 2, param: name, value: الخريف }

- { lang: en, internalId: 3, loopName: sights, lineage: "2", rank: 0, param: name, value: Andromeda Galaxy }
- { lang: de, internalId: 3, loopName: sights, lineage: "2", rank: 0, param: name, value: Andromedagalaxie }
- { lang: ja, internalId: 3, loopName: sights, lineage: "2", rank: 0, param: name, value: アンドロメダ銀河 }
- { lang: ar, internalId: 3, loopName: sights, lineage: "2", rank: 0, param: name, value: مجرة المرأة المسلسلة }
- { lang: en, internalId: 3, loopName: sights, lineage: "2", rank: 0, param: note, value: Light that is 2.5 million years old }
- { lang: de, internalId: 3, loopName: sights, lineage: "2", rank: 0, param: note, value: "2,5 Millionen Jahre altes Licht" }
- { lang: ja, internalId: 3, loopName: sights, lineage: "2", rank: 0, param: note, value: 250万年前の光 }
- { lang: ar, internalId: 3, loopName: sights, lineage: "2", rank: 0, param: note, value: ضوء عمره مليونان ونصف مليون سنة }

- { lang: en, internalId: 3, loopName: sights, lineage: "2", rank: 1, param: name, value: Double Cluster }
- { lang: de, internalId: 3, loopName: sights, lineage: "2", rank: 1, param: name, value: Doppelsternhaufen }
- { lang: ja, internalId: 3, loopName: sights, lineage: "2", rank: 1, param: name, value: 二重星団 }
- { lang: ar, internalId: 3, loopName: sights, lineage: "2", rank: 1, param: name, value: العنقود المزدوج }
- { lang: en, internalId: 3, loopName: sights, lineage: "2", rank: 1, param: note, value: Two heaps of young stars in Perseus }
- { lang: de, internalId: 3, loopName: sights, lineage: "2", rank: 1, param: note, value: Zwei Haufen junger Sterne im Perseus }
- { lang: ja, internalId: 3, loopName: sights, lineage: "2", rank: 1, param: note, value: ペルセウス座の若い星の集まり }
- { lang: ar, internalId: 3, loopName: sights, lineage: "2", rank: 1, param: note, value: حشدان من النجوم الفتية }

# Winter
- { lang: en, internalId: 3, loopName: seasons, lineage: "", rank: 3, param: name, value: Winter }
- { lang: de, internalId: 3, loopName: seasons, lineage: "", rank: 3, param: name, value: Winter }
- { lang: ja, internalId: 3, loopName: seasons, lineage: "", rank: 3, param: name, value: 冬 }
- { lang: ar, internalId: 3, loopName: seasons, lineage: "", rank: 3, param: name, value: الشتاء }

- { lang: en, internalId: 3, loopName: sights, lineage: "3", rank: 0, param: name, value: Orion Nebula }
- { lang: de, internalId: 3, loopName: sights, lineage: "3", rank: 0, param: name, value: Orionnebel }
- { lang: ja, internalId: 3, loopName: sights, lineage: "3", rank: 0, param: name, value: オリオン大星雲 }
- { lang: ar, internalId: 3, loopName: sights, lineage: "3", rank: 0, param: name, value: سديم الجبّار }
- { lang: en, internalId: 3, loopName: sights, lineage: "3", rank: 0, param: note, value: Where stars are being born }
- { lang: de, internalId: 3, loopName: sights, lineage: "3", rank: 0, param: note, value: Wo gerade Sterne entstehen }
- { lang: ja, internalId: 3, loopName: sights, lineage: "3", rank: 0, param: note, value: 星が生まれている場所 }
- { lang: ar, internalId: 3, loopName: sights, lineage: "3", rank: 0, param: note, value: حيث تولد النجوم }

- { lang: en, internalId: 3, loopName: sights, lineage: "3", rank: 1, param: name, value: Pleiades }
- { lang: de, internalId: 3, loopName: sights, lineage: "3", rank: 1, param: name, value: Plejaden }
- { lang: ja, internalId: 3, loopName: sights, lineage: "3", rank: 1, param: name, value: すばる }
- { lang: ar, internalId: 3, loopName: sights, lineage: "3", rank: 1, param: name, value: الثريّا }
- { lang: en, internalId: 3, loopName: sights, lineage: "3", rank: 1, param: note, value: Best in binoculars }
- { lang: de, internalId: 3, loopName: sights, lineage: "3", rank: 1, param: note, value: Am schönsten im Fernglas }
- { lang: ja, internalId: 3, loopName: sights, lineage: "3", rank: 1, param: note, value: 双眼鏡で見るのがいちばん }
- { lang: ar, internalId: 3, loopName: sights, lineage: "3", rank: 1, param: note, value: أجمل ما تكون بالمنظار }
