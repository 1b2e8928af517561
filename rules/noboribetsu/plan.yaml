# yaml-language-server: $schema=../plan.schema.json
id: noboribetsu
municipality: 登別市
source:
  title: 登別市 避難情報の発令基準 第1編 洪水災害
  edition: 2026年5月からの警報名による版

territory:
  areas: {"0123000": 登別市}
  offices: ["015000"]
  regions: ["015010", "015012"]
  quake_regions: ["146"]
  tsunami_areas: {"102": 北海道太平洋沿岸西部}

settings:
  evening: 16:00-19:00
  night: 18:00-06:00
  judgement_holds: 3h
  heavy_rain: 20
  lift_falling_for: 1h
  lift_rain_below: 1

assumptions:
- 代行の順位は書かれていないため、市長、副市長の順とする
- 対象区域が2通りある河川は、想定最大規模を既定とする
- 同じ支障が複数のレベルにあるときは、報告で最も低いレベルに該当し、それより上は担当者が判断する
- 水位計のあるその他河川も、水位周知河川と同じ条件で解除を提案する
- 津波予報区は、近くの検潮所から北海道太平洋沿岸西部と推定した
- 地名の読みは本文にない。放送の前に市で確かめる

corrections:
- {text: 鷺別・上鷺別, use: 鷲別・上鷲別, why: 字の読み違い}
- {text: 釧山・鉦山, use: 鉱山, why: 字の読み違い}
- {text: 西富岸橋 1.54m・0.60m, use: -1.54m・-0.60m, why: 観測所一覧には符号がある。堤防の高さからの値を示す水位計である}
- {text: ポンアヨロ川 4-2 の弥生橋, use: 明星橋, why: 前の節の観測所名が残っている}
- {text: 岡志別川 3-1・5-2 の富徳橋, use: うぐいす3号橋, why: 前の節の観測所名が残っている}
- {text: 富岸川 4-3 の西富岸橋の観測開始水位0.60m, use: 危険水位, why: 同じ節のほかの基準と観測所一覧では危険水位である}
- {text: 警戒(紫), use: 危険(紫), why: 紫の呼び名は危険である}
- {text: 洪水サイクル・洪水キック, use: 洪水キキクル, why: 字の読み違い}
- {text: ボンアヨロ, use: ポンアヨロ, why: 字の読み違い}
- {text: 観測所一覧に富徳橋がない, use: 4.92m・5.61m, why: 基準の本文から採った}

gauges:
  来福橋:
    kana: らいふくばし
    river: 胆振幌別川
    marks: {氾濫注意: 1.76, 避難判断: 1.93, 氾濫危険: 2.22, 氾濫開始相当: 3.15}
  小平岸橋:
    river: 胆振幌別川
    marks: {観測開始: -3.18, 危険: -0.60, 氾濫開始: 0.00}
    bank_top: 5.59
    silent_below: -3.18
    code: "0100000391"
    latitude: 42.409027
    longitude: 141.09016
  相生橋:
    kana: あいおいばし
    river: 来馬川
    marks: {氾濫注意: 3.01, 避難判断: 3.51, 氾濫危険: 3.70, 氾濫開始相当: 5.38}
  登別橋:
    kana: のぼりべつばし
    river: 登別川
    marks: {氾濫注意: 7.80, 氾濫危険: 8.68}
  弥生橋:
    kana: やよいばし
    river: クスリサンベツ川
    marks: {観測開始: -2.61, 危険: -0.60, 氾濫開始: 0.00}
    bank_top: 164.18
    silent_below: -2.61
    code: "0100000005"
    latitude: 42.491535
    longitude: 141.14291
  明星橋:
    river: ポンアヨロ川
    marks: {観測開始: -2.63, 危険: -0.60, 氾濫開始: 0.00}
    bank_top: 76.50
    silent_below: -2.63
    code: "0100000376"
    latitude: 42.465946
    longitude: 141.1653
  上鷲別橋:
    kana: かみわしべつばし
    river: 鷲別川
    marks: {氾濫注意: 2.35, 氾濫危険: 3.00}
    aliases: [上鷲別]
  富徳橋:
    river: 富岸川
    marks: {氾濫注意: 4.92, 氾濫危険: 5.61}
  西富岸橋:
    kana: にしとんけしばし
    river: 西富岸川
    marks: {観測開始: -1.54, 危険: -0.60, 氾濫開始: 0.00}
    bank_top: 5.08
    silent_below: -1.54
    code: "0100000365"
    latitude: 42.381474
    longitude: 141.06725
  うぐいす3号橋:
    kana: うぐいすさんごうばし
    river: 岡志別川
    marks: {氾濫注意: 12.89, 氾濫危険: 13.49}

patterns:
  上流の大雨:
    parameters: {上流: null}
    ask: $(上流)で大量の雨や強い雨が見込まれますか
    suggested_by: {heavy_rain: true}
  警報と赤か大雨:
    parameters: {上流: null}
    any:
    - all: [{warning: レベル3大雨警報}, {kikikuru: 赤}]
    - {use: 上流の大雨, with: {上流: $(上流)}}
  危険警報と紫か大雨:
    parameters: {上流: null}
    any:
    - all: [{warning: レベル4大雨危険警報}, {kikikuru: 紫}]
    - {use: 上流の大雨, with: {上流: $(上流)}}
  小平岸橋の状況:
    parameters: {おそれ: 水位が急に上がりそう}
    ask: 上流の小平岸橋の水位から見て、来福橋で$(おそれ)ですか
    suggested_by:
      any:
      - water: {gauge: 小平岸橋, above: 観測開始}
      - water: {gauge: 小平岸橋, rising: 30min}
  夜間の大雨:
    parameters: {レベル: null}
    label: 夜間から明け方にレベル$(レベル)相当の雨の見通し
    all: [{during: evening}, {overnight: $(レベル)}]
  暴風と大雨:
    label: 暴風警報と、レベル4相当の雨の見通し
    all: [{warning: 暴風警報}, {outlook: 4}]
  氾濫:
    label: 氾濫の切迫・発生を確認
    report: [overflow, levee_failing]
  危険水位と黒:
    label: レベル4水位を超え、キキクルが黒
    all: [{water: {above: レベル4}}, {kikikuru: 黒}]
  特別警報と黒:
    label: 大雨特別警報と、キキクルの黒
    all: [{warning: レベル5大雨特別警報}, {kikikuru: 黒}]
  氾濫開始水位:
    label: 氾濫が始まる水位に到達
    water: {reaches: レベル5}

  水位周知河川:
    clauses:
      3-1: {label: 避難判断水位に到達, water: {reaches: 避難判断}}
      4-1: {label: 氾濫危険水位に到達, water: {reaches: 氾濫危険}}
      5-1: {use: 氾濫}
      5-2: {use: 氾濫開始水位}
      3-b: {label: 氾濫警戒情報の発表, bulletin: レベル3氾濫警戒情報}
      4-b: {label: 氾濫危険情報の発表, bulletin: レベル4氾濫危険情報}
      5-b: {label: 氾濫発生情報の発表, bulletin: レベル5氾濫発生情報}

  水位計のない河川:
    parameters: {上流: 上流域}
    clauses:
      3-1: {label: 堤防の軽い異常, report: levee_minor}
      3-2: {label: 水位の上昇が続くおそれ, use: 警報と赤か大雨, with: {上流: $(上流)}}
      3-3: {use: 夜間の大雨, with: {レベル: 3}}
      4-1: {label: 堤防の異常, report: levee_major}
      4-2: {label: 水位の上昇が続くおそれ, use: 危険警報と紫か大雨, with: {上流: $(上流)}}
      4-3: {use: 夜間の大雨, with: {レベル: 4}}
      4-4: {use: 暴風と大雨}
      5-1: {use: 氾濫}
      5-2: {use: 特別警報と黒}
      5-b: {label: 氾濫発生情報の発表, bulletin: レベル5氾濫発生情報}
    lift:
      label: 危険度が下がり、雨がやんだ
      all:
      - rain: {of: now, below: 1}
      - ask: 洪水キキクルの危険度や流域雨量指数の予測値は下がってきていて、氾濫のおそれはなくなりましたか

  # レベル2 is 氾濫注意水位 or 観測開始水位, and レベル4 is 氾濫危険水位 or 危険水位, whichever the gauge has.
  その他河川:
    parameters: {上流: 上流}
    clauses:
      3-1:
        label: レベル2水位を超え、堤防に軽い異常
        all: [{water: {above: レベル2}}, {report: levee_minor}]
      3-2:
        label: レベル2水位に達し、上昇が続くおそれ
        all: [{water: {reaches: レベル2}}, {use: 警報と赤か大雨, with: {上流: $(上流)}}]
      3-3: {use: 夜間の大雨, with: {レベル: 3}}
      4-1: {label: レベル4水位に到達, water: {reaches: レベル4}}
      4-2: {label: 堤防の異常, report: levee_major}
      4-3: {label: 水位の上昇が続くおそれ, use: 危険警報と紫か大雨, with: {上流: $(上流)}}
      4-4: {use: 夜間の大雨, with: {レベル: 4}}
      4-5: {use: 暴風と大雨}
      5-1: {use: 氾濫}
      5-2: {use: 危険水位と黒}
      5-3: {use: 特別警報と黒}
      5-b: {label: 氾濫発生情報の発表, bulletin: レベル5氾濫発生情報}

  氾濫開始水位のある河川:
    use: その他河川
    clauses:
      5-2: {use: 氾濫開始水位}
      5-3: {use: 危険水位と黒}
      5-4: {use: 特別警報と黒}

targets:
  胆振幌別川(ダム下流):
    use: 水位周知河川
    kana: いぶりほろべつがわ(ダムかりゅう)
    gauge: 来福橋
    upstream: 小平岸橋
    note: 両岸は河岸侵食で家屋が倒れるおそれのある区域で、早めの立退き避難が要る。排水機場の停止による発令は、影響を受ける支川の区域に出す
    extents: &幌別
      想定最大規模:
      - 千歳町1丁目 幌別町1・3・5丁目 中央町1〜7丁目 常盤町1・2・4・5丁目 富士町1〜7丁目 柏木町1・2・4丁目
      - 新川町1〜4丁目 緑町1〜4丁目 桜木町1〜6丁目 片倉町2〜6丁目 大和町1丁目 若山町1丁目
      計画規模:
      - 中央町1〜6丁目 常盤町5丁目 富士町1〜4・6丁目 柏木町1・4丁目
      - 新川町1〜4丁目 緑町1〜4丁目 桜木町1〜6丁目 片倉町3〜6丁目
    clauses:
      3-2:
        label: 堤防の軽い異常、水門の故障、排水機場の停止
        report: [levee_minor, gate_failure, pump_stop]
      3-3:
        label: 氾濫注意水位を超え、上流の水位から急上昇のおそれ
        all: [{water: {above: 氾濫注意}}, {use: 小平岸橋の状況}]
      3-4:
        label: 氾濫注意水位を超え、雨で急上昇のおそれ
        all: [{water: {above: 氾濫注意}}, {use: 警報と赤か大雨, with: {上流: 上流の鉱山地区}}]
      3-5: {use: 夜間の大雨, with: {レベル: 3}}
      4-2:
        label: 堤防の異常、ダムの緊急放流、水門・排水機場の支障
        any:
        - report: [levee_major, dam_release]
        - all:
          - report: [gate_failure, pump_stop]
          - ask: 水門や排水機場の支障で、避難指示が必要なほど氾濫のおそれが高まっていますか
      4-3:
        label: 避難判断水位を超え、上流の水位から急上昇のおそれ
        all: [{water: {above: 避難判断}}, {use: 小平岸橋の状況}]
      4-4:
        label: 避難判断水位を超え、雨で急上昇のおそれ
        all: [{water: {above: 避難判断}}, {use: 危険警報と紫か大雨, with: {上流: 上流の鉱山地区}}]
      4-5: {use: 夜間の大雨, with: {レベル: 4}}
      4-6: {use: 暴風と大雨}
      5-3:
        label: 施設の支障やダムの緊急放流で氾濫が切迫
        all:
        - report: [gate_failure, pump_stop, dam_release]
        - ask: 水門・排水機場の支障やダムの放流で、氾濫が迫っているか、すでに起きていると思われますか
      5-4:
        label: 氾濫危険水位を超え、上流の水位から氾濫のおそれ
        all: [{water: {above: 氾濫危険}}, {use: 小平岸橋の状況, with: {おそれ: 氾濫しそう}}]
      5-5: {use: 危険水位と黒}
      5-6: {use: 特別警報と黒}

  胆振幌別川(ダム上流):
    use: 水位計のない河川
    with: {上流: 上流の鉱山地区}
    kana: いぶりほろべつがわ(ダムじょうりゅう)
    districts: 鉱山町

  来馬川(下流):
    use: 水位周知河川
    kana: らいばがわ(かりゅう)
    gauge: 相生橋
    note: 新登喜和橋(道道728号線)より下流
    extents: *幌別
    clauses:
      3-2: {label: 堤防の軽い異常、水門の故障, report: [levee_minor, gate_failure]}
      3-3:
        label: 氾濫注意水位を超え、雨で急上昇のおそれ
        all: [{water: {above: 氾濫注意}}, {use: 警報と赤か大雨, with: {上流: 上流域}}]
      3-4: {use: 夜間の大雨, with: {レベル: 3}}
      4-2: {label: 堤防の異常、ダムの緊急放流, report: [levee_major, dam_release]}
      4-3:
        label: 避難判断水位を超え、雨で急上昇のおそれ
        all: [{water: {above: 避難判断}}, {use: 危険警報と紫か大雨, with: {上流: 上流域}}]
      4-4: {use: 夜間の大雨, with: {レベル: 4}}
      4-5: {use: 暴風と大雨}
      5-3:
        label: 水門の故障やダムの緊急放流で氾濫が切迫
        all:
        - report: [gate_failure, dam_release]
        - ask: 水門の故障やダムの放流で、氾濫が迫っているか、すでに起きていると思われますか
      5-4: {use: 危険水位と黒}
      5-5: {use: 特別警報と黒}

  来馬川(上流):
    use: 水位計のない河川
    kana: らいばがわ(じょうりゅう)
    note: 新登喜和橋(道道728号線)より上流
    districts: 柏木町5丁目 常盤町6丁目

  登別川:
    use: その他河川
    with: {上流: 上流のカルルス地区}
    kana: のぼりべつがわ
    gauge: 登別橋
    extents:
      想定最大規模: 登別本町1〜3丁目 登別東町1〜5丁目 登別港町1・2丁目 中登別町(紀文台地区) カルルス町

  クスリサンベツ川:
    use: 氾濫開始水位のある河川
    kana: くすりさんべつがわ
    gauge: 弥生橋
    districts: 登別温泉町

  ポンアヨロ川:
    use: 氾濫開始水位のある河川
    kana: ぽんあよろがわ
    gauge: 明星橋
    districts: 登別東町3〜5丁目 中登別町

  鷲別川:
    use: その他河川
    with: {上流: 鷲別川か上鷲別富岸川の上流}
    kana: わしべつがわ
    gauge: 上鷲別橋
    note: 上鷲別富岸川を含む
    districts: 鷲別町1〜6丁目 美園町1〜6丁目 若草町1〜4丁目 栄町1・3丁目 新生町1・3丁目

  富岸川:
    use: その他河川
    with: {上流: 富岸川か西富岸川の上流}
    kana: とんけしがわ
    gauge: [富徳橋, 西富岸橋]
    note: 西富岸川を含む
    districts:
    - 富岸町1〜3丁目 若山町3・4丁目 栄町1〜4丁目 若草町1〜4丁目 新生町1〜4丁目
    - 大和町2丁目 美園町2丁目 鷲別町3〜6丁目 富岸町

  岡志別川:
    use: その他河川
    kana: おかしべつがわ
    gauge: うぐいす3号橋
    districts: 幌別町7・8丁目 千歳町2・4〜6丁目 千歳町

routes:
- {name: 北海道防災情報システム(Lアラート), owner: 総務部 総務グループ, medium: lalert, audience: テレビ・ラジオの視聴者}
- {name: 緊急速報メール, owner: 総務部 総務グループ, medium: cell, audience: 市内にある携帯電話}
- {name: FMびゅう(割り込み放送), owner: 総務部 総務グループ, medium: radio, audience: 聴取者}
- {name: 防災行政無線, owner: 総務部 総務グループ, medium: radio, audience: 住民}
- {name: X, owner: 総務部 総務グループ, medium: x, audience: 利用者}
- {name: 登別市防災メール, owner: 総務部 総務グループ, medium: mail, audience: 登録者}
- {name: 市公式ウェブサイト・Facebook・LINE, owner: 総務部 秘書広報グループ, medium: mail, audience: 利用者}
- {name: 連合町内会への電話, owner: 市民生活部 市民協働グループ, medium: radio, audience: 連合町内会}
- {name: 要配慮者利用施設への電話, owner: 保健福祉部・教育委員会, medium: facility, audience: 要配慮者利用施設}
- {name: 消防車, owner: 消防本部, medium: van, audience: 巡回ルートの住民}
- {name: 消防団への電話, owner: 消防本部, medium: radio, audience: 消防団}
- {name: 広報車, owner: 災害対策本部, medium: van, audience: 巡回ルートの住民}

notify:
- {name: 胆振総合振興局, phone: 0143-24-9570, owner: 総務部 総務グループ}
- {name: 室蘭開発建設部, phone: 0143-25-7052, owner: 総務部 総務グループ}
- {name: 室蘭地方気象台, phone: 0143-22-4249, owner: 総務部 総務グループ}
- {name: 室蘭警察署, owner: 総務部 総務グループ}
- {name: 陸上自衛隊第71戦車連隊, owner: 総務部 総務グループ}
- {name: 陸上自衛隊幌別駐屯地司令, owner: 総務部 総務グループ}

consult:
- {name: 室蘭地方気象台, phone: 0143-22-4249 / 0143-22-0002, about: 警報と気象の見通し}
- {name: 室蘭開発建設部 防災課, phone: 0143-25-7052, about: 国の河川施設、機材の支援、観測値}
- {name: 室蘭建設管理部 治水課, phone: 0143-24-9544, about: 道の河川施設、観測値}
- {name: 室蘭建設管理部 維持管理課, phone: 0143-24-9542, about: 道の河川施設、観測値}
- {name: 室蘭建設管理部 登別出張所, phone: 0143-85-2311, about: 道の河川施設、観測値}
- {name: 胆振総合振興局 危機対策室, phone: 0143-24-9570, about: 被害の情報、避難対策}

reference:
  雨量観測所:
    胆振幌別川(ダム下流): 小平岸橋
    胆振幌別川(ダム上流): 鉱山町鉱山橋付近
    来馬川(下流): 相生橋
    登別川: 登別橋、カルルス町
    クスリサンベツ川: 登別温泉町五色橋
    富岸川: 若草町めいきょう橋

pronunciations:
  登別市: のぼりべつし
  胆振幌別川: いぶりほろべつがわ
  来馬川: らいばがわ
  千歳町: ちとせちょう
  幌別町: ほろべつちょう
  常盤町: ときわちょう
  柏木町: かしわぎちょう
  新川町: しんかわちょう
  片倉町: かたくらちょう
  大和町: やまとちょう
  鉱山町: こうざんちょう
  登別本町: のぼりべつほんちょう
  登別東町: のぼりべつひがしちょう
  登別港町: のぼりべつみなとちょう
  中登別町: なかのぼりべつちょう
  鷲別町: わしべつちょう
  美園町: みそのちょう
  新生町: しんせいちょう
  富岸町: とんけしちょう
