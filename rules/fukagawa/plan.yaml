# yaml-language-server: $schema=../plan.schema.json
id: fukagawa
municipality: 深川市
source:
  title: 深川市地域防災計画 第4章 災害情報通信計画
  edition: 2021年5月の避難情報の名称による版(本文に日付なし)

territory:
  areas: {"0122800": 深川市}
  offices: ["016000"]
  regions: ["016020", "016021"]
  quake_regions: ["120"]

settings:
  evening: 16:00-19:00
  night: 18:00-06:00
  judgement_holds: 3h
  heavy_rain: 20
  lift_falling_for: 1h
  lift_rain_below: 1

assumptions:
- 代行の順位はこの章にないため、市長、副市長の順とする
- レベル5と解除の基準はこの章にないため、国の考え方による
- 石狩川の氾濫情報は、下流(納内)と上流(伊納)のどちらの区間のものも使う
- 多度志川の「一定の水位」62.93mは、観測所の公表値から氾濫注意水位とした
- 水防団待機水位と氾濫注意水位は本文になく、観測所の公表値の写しによる。基準の判定には使わない
- 勤務時間は書かれていないため、平日8時30分から17時15分、12月29日から1月3日は閉庁とする
- 「直ちに」「速やかに」とある報告には、目安として30分の期限を置く。「判明次第」の中間報告は24時間とする
- 避難指示の伝達手段ごとの担当は書かれていない
- 地名の読みは本文にない。放送の前に市で確かめる

corrections:
- {text: 道のメッシュ情報の橙, use: 赤, why: その基準では同じ段階を指す}
- {text: 多度志水位観測所が2つ, use: 多度志(雨竜川)・多度志(多度志川), why: 川も基準の水位も違う}
- {text: 多度志川と内大部川の通常水位30.92m, use: 使わない, why: 62.93mや96.80mと並ぶ値としてありえない}

gauges:
  納内:
    kana: おさむない
    river: 石狩川
    marks: {水防団待機: 57.50, 氾濫注意: 58.90, 避難判断: 59.20, 氾濫危険: 60.10, 氾濫開始相当: 60.58}
    code: "2075700400001"
    forecast_station: "81010300010200001"
    latitude: 43.7180556
    longitude: 142.1333333
  多度志(雨竜川):
    kana: たどし(うりゅうがわ)
    river: 雨竜川
    marks: {水防団待機: 56.40, 氾濫注意: 57.00, 避難判断: 57.50, 氾濫危険: 57.70, 氾濫開始相当: 58.49}
    code: "2075700400005"
    forecast_station: "81010303340000005"
    latitude: 43.8066667
    longitude: 142.0130556
  多度志(多度志川):
    kana: たどし(たどしがわ)
    river: 多度志川
    marks: {水防団待機: 62.47, 氾濫注意: 62.93, 避難判断: 63.30, 氾濫危険: 63.67}
    aliases: [多度志川]
    code: "0025700400042"
    latitude: 43.8066667
    longitude: 142.0338889
  内大部:
    kana: ないだいぶ
    river: 内大部川
    marks: {基準: 96.80}
    mark_levels: {基準: 3}

patterns:
  夜間の大雨:
    parameters: {レベル: null}
    label: 夜間から明け方にレベル$(レベル)相当の雨の見通し
    all: [{during: evening}, {overnight: $(レベル)}]
  暴風と大雨:
    label: 暴風警報と、レベル4相当の雨の見通し
    all: [{warning: 暴風警報}, {outlook: 4}]
  色か大雨:
    parameters: {色: null}
    any:
    - kikikuru: $(色)
    - ask: 上流で大量の雨や強い雨が見込まれますか
      suggested_by: {heavy_rain: true}
  堤防の軽い異常: {label: 堤防の軽い異常, report: levee_minor}
  堤防の異常: {label: 堤防の異常, report: levee_major}

  洪水予報河川:
    clauses:
      3-1:
        label: 避難判断水位に達し、さらに上がる予測
        all: [{water: {reaches: 避難判断}}, {water_forecast: {rising: true}}]
      3-2: {label: 氾濫危険水位に達する予測, water_forecast: {reaches: 氾濫危険}}
      3-3: {label: 水害リスクラインの赤, cause: water, risk_line: 赤}
      3-4: {use: 堤防の軽い異常}
      3-5: {use: 夜間の大雨, with: {レベル: 3}}
      4-1: {label: 氾濫危険水位に到達, water: {reaches: 氾濫危険}}
      4-2: {label: 氾濫が始まる水位に達する予測, water_forecast: {reaches: 氾濫開始相当}}
      4-3: {label: 水害リスクラインの紫, cause: water, risk_line: 紫}
      4-4: {use: 堤防の異常}

targets:
  石狩川:
    use: 洪水予報河川
    kana: いしかりがわ
    gauge: 納内
    sections: ["810103000102", "810103000101"]
    note: 通常水位は55.10m
    clauses:
      4-5: {use: 夜間の大雨, with: {レベル: 4}}
      4-6: {use: 暴風と大雨}

  雨竜川:
    use: 洪水予報河川
    kana: うりゅうがわ
    gauge: 多度志(雨竜川)
    sections: "810103033400"
    note: 通常水位は54.97m
    clauses:
      4-5: {label: 鷹泊ダムの緊急放流の通知, report: dam_release}
      4-6: {use: 夜間の大雨, with: {レベル: 4}}
      4-7: {use: 暴風と大雨}

  多度志川:
    kana: たどしがわ
    gauge: 多度志(多度志川)
    clauses:
      3-1: {label: 避難判断水位に到達, water: {reaches: 避難判断}}
      3-2:
        label: 62.93mを超え、急上昇のおそれ
        all: [{water: {above: 氾濫注意}}, {use: 色か大雨, with: {色: 赤}}]
      3-3: {use: 堤防の軽い異常}
      3-4: {use: 夜間の大雨, with: {レベル: 3}}
      4-1: {label: 氾濫危険水位に到達, water: {reaches: 氾濫危険}}
      4-2:
        label: 63.30mを超え、急上昇のおそれ
        all: [{water: {above: 避難判断}}, {use: 色か大雨, with: {色: 紫}}]
      4-3: {use: 堤防の異常}
      4-4: {label: 上湯内ダムの緊急放流の通知, report: dam_release}
      4-5: {use: 夜間の大雨, with: {レベル: 4}}
      4-6: {use: 暴風と大雨}

  内大部川:
    kana: ないだいぶがわ
    gauge: 内大部
    note: 水防団からの報告も使って判断する
    clauses:
      3-1:
        label: 96.80mに達し、上昇が続くおそれ
        all: [{water: {reaches: 基準}}, {use: 色か大雨, with: {色: 赤}}]
      3-2: {use: 堤防の軽い異常}
      3-3: {use: 夜間の大雨, with: {レベル: 3}}
      4-1:
        label: 96.80mに達し、上昇が続くおそれ
        all: [{water: {reaches: 基準}}, {use: 色か大雨, with: {色: 紫}}]
      4-2: {use: 堤防の異常}
      4-3: {use: 夜間の大雨, with: {レベル: 4}}
      4-4: {use: 暴風と大雨}

  土砂災害:
    kana: どしゃさいがい
    hazard: landslide
    clauses:
      3-1:
        label: 土砂災害の警報と赤で、雨が続く見込み
        all: [{warning: 大雨警報(土砂災害)}, {kikikuru: 赤}, {ask: 雨はさらに降り続く見込みですか}]
      3-2: {label: 初期の前兆現象, report: precursor_early}
      4-1: {label: 土砂災害警戒情報(レベル4土砂災害危険警報), warning: 土砂災害警戒情報}
      4-2: {label: 切迫した前兆現象, report: precursor_late}

  その他災害:
    kana: そのたさいがい
    hazard: other
    clauses:
      3-1: {label: 要配慮者の事前避難が必要, ask: 要配慮者を前もって避難させる必要がありますか}
      4-1: {label: 特別警報の発表, warning: 特別警報}
      4-2: {label: 住民の事前避難が必要, ask: 住民を前もって避難させる必要がありますか}

sign_examples:
  precursor_early: [流水の異常な濁り, 湧き水が増える, 斜面の表面を水が流れる]
  precursor_late: [渓流で石の転がる音, 流木, 小石が落ちる, 湧き水の濁り, 新しい湧き水]

notices:
  大雨注意報:
    clauses:
      表面: {label: 表面雨量指数, index: {surface: 7}}
      土壌: {label: 土壌雨量指数, index: {soil: 84}}
  大雨警報:
    replaces: 大雨注意報
    clauses:
      表面: {label: 表面雨量指数(浸水害), index: {surface: 16}}
      土壌: {label: 土壌雨量指数(土砂災害), index: {soil: 144}}
  洪水注意報:
    clauses:
      音江川: {label: 流域雨量指数, index: {basin: {音江川: 5.7}}}
      内大部川: {label: 流域雨量指数, index: {basin: {内大部川: 7.4}}}
      大鳳川: {label: 流域雨量指数, index: {basin: {大鳳川: 8.4}}}
      堺川: {label: 流域雨量指数, index: {basin: {堺川: 6.2}}}
      入志別川: {label: 流域雨量指数, index: {basin: {入志別川: 5.6}}}
      多度志川: {label: 流域雨量指数, index: {basin: {多度志川: 11.6}}}
      複合-大鳳川: {label: 複合基準, index: {surface: 5, basin: {大鳳川: 8}}}
      複合-石狩川: {label: 複合基準, index: {surface: 5, basin: {石狩川: 49.5}}}
      複合-雨竜川: {label: 複合基準, index: {surface: 6, basin: {雨竜川: 23.6}}}
  洪水警報:
    replaces: 洪水注意報
    clauses:
      音江川: {label: 流域雨量指数, index: {basin: {音江川: 7.2}}}
      内大部川: {label: 流域雨量指数, index: {basin: {内大部川: 9.3}}}
      大鳳川: {label: 流域雨量指数, index: {basin: {大鳳川: 10.6}}}
      堺川: {label: 流域雨量指数, index: {basin: {堺川: 7.8}}}
      入志別川: {label: 流域雨量指数, index: {basin: {入志別川: 7.1}}}
      多度志川: {label: 流域雨量指数, index: {basin: {多度志川: 14.6}}}

reference:
  避難指示等で伝えること:
    内容: 避難先、避難経路、理由、対象区域
    注意: 持ち物は最小限に、動きやすい服装と雨具・防寒具で、戸締まりと火の始末をして
  災害時優先電話:
    自治防災室: 0164-22-3549
    総務課: 0164-22-8776
  特別警報の指標(50年に一度の値):
    48時間降水量: 242mm
    3時間降水量: 87mm
    土壌雨量指数: "162"
    積雪の深さ: 173cm
  指数以外の警報の基準:
    暴風: 平均風速18m/s
    暴風雪: 平均風速16m/sで、雪で見通しが悪い
    大雪: 12時間の降雪50cm
    洪水(指定河川洪水予報): 石狩川上流(伊納)、石狩川下流(納内)、雨竜川(多度志)
    記録的短時間大雨: 1時間100mm
  指数以外の注意報の基準:
    強風: 平均風速12m/s
    風雪: 平均風速10m/sで、雪で見通しが悪い
    大雪: 12時間の降雪30cm
    洪水(指定河川洪水予報): 石狩川上流(伊納)、石狩川下流(納内)、雨竜川(多度志)
    雷: 落雷などの被害が見込まれる
    乾燥: 最小湿度30%、実効湿度60%
    濃霧: 視程200m
    霜: 最低気温3度以下
    なだれ: 24時間の降雪30cm以上。または積雪50cm以上で日平均気温5度以上
    低温: 5〜10月は平均気温が平年より5度以上低い日が2日以上。11〜4月は最低気温が平年より8度以上低い
    着雪: 0度前後で、並以上の雪が数時間以上
    融雪: 24時間の雨量と融雪量の合計70mm以上
  火災気象通報の基準:
    乾燥: 実効湿度60%以下で、最小湿度30%以下
    強風: 陸上の平均風速12m/s以上(雨や雪のときは通報されないことがある)
  水防活動用の警報・注意報に代わるもの:
    水防活動用気象注意報: 大雨注意報
    水防活動用気象警報: 大雨警報、大雨特別警報
    水防活動用洪水注意報: 洪水注意報
    水防活動用洪水警報: 洪水警報

chains:
  警報の連絡先: [自治防災室長, 自治防災係長]

office_hours:
  open: 08:30-17:15
  closed: [12-29, 12-30, 12-31, 01-01, 01-02, 01-03]

out_of_hours:
  receivers: [日直者, 警備当直員]
  tell: 警報の連絡先
  at_once: [大雨警報(土砂災害、浸水害), 洪水警報, 暴風警報, 暴風雪警報, 大雪警報, 特別警報]
  flood_fighting_at_once: true
  slip: 気象予警報等受理票

tellings:
- {what: 気象の予報・警報・情報, who: 自治防災室, hours: open}
- {what: 大雨・洪水・暴風・暴風雪・大雪の警報、水防警報と、それに伴う被害, who: 自治防災室長, by: 当直員, hours: closed}
- {what: 情報を伴う注意報と、特に重要な注意報, who: 自治防災室長, by: 当直員, hours: closed}
- {what: そのほかの注意報(当直明けに受理票で), who: 自治防災室長, by: 当直員, hours: closed}
- {what: 火災気象通報など、ほかの部署にも関わる情報, who: [自治防災室長, 関係機関], by: 当直員, hours: closed}
- {what: 住民からの災害や被害の通報, who: 自治防災室長, by: 当直員, hours: closed}
- {what: 警報と、災害につながりそうな注意報, who: 関係部課長, by: 自治防災室長}
- {what: 警報などに伴って必要になる事項, who: [関係機関, 団体, 学校], by: 関係部課}
- {what: 異常現象の通報, who: [空知総合振興局長, 関係機関], by: 市長}
- {what: 災害対策本部の設置, who: [北海道(危機対策課), 防災関係機関], by: 市長}
- {what: 災害と応急対策の概要(発災後すぐ)、被害と復旧の見通し(随時)、確定した被害, who: 北海道(危機対策課), by: 市}
- {what: 地区で起きた災害, who: [市役所, 関係機関], by: 地区情報連絡責任者(町内会長)}
- {what: ほかの部にも関わる災害情報, who: 関係する部長, by: 本部情報連絡室長}
- {what: 各部の災害情報・被害状況・活動状況, who: [本部情報連絡室長, 本部長], by: 各部長}
- {what: 本部に集まった情報と対策の状況(本部長の承認を得て), who: 報道機関, by: 広報・調整班長(総務課長)}

report_to:
  振興局:
    to: 空知総合振興局長
    owner: 自治防災室
    phones: {道の防災行政無線(地域政策課): 89-6-850-2191}
    clauses:
      1: {label: 震度4以上, intensity: {reaches: 4}}
      2:
        label: 報告の対象となる災害
        ask: 人や住家の被害など、振興局への報告の対象となる災害ですか
        suggested_by: {report: [overflow, landslide, flooding]}
      3: {label: 119番の殺到、または市だけでは対応できない, ask: 119番が殺到しているか、市だけでは対応できない災害ですか}
    checklist:
    - 人や住家に被害が出た
    - 災害救助法が適用される程度である
    - 国や道の財政援助が要りそうである
    - 今は軽くても広がりそうである、または管内全体から見て報告が要る
    - 震度4以上を記録した
    - 社会的な影響から見て報告が要る
    - 報告の指示があった
  消防庁:
    to: 消防庁(第一報を直接)
    owner: 自治防災室
    phones:
      平日9:30〜18:15(応急対策室): 03-5253-7527 FAX 03-5253-7537
      夜間・休日(宿直室): 03-5253-7777 FAX 03-5253-7553
      消防庁の災害対策本部の設置中: 03-5253-7510 FAX 03-5253-7553
    clauses:
      1: {label: 震度5強以上(被害の有無を問わない), intensity: {reaches: 5強}}
      2: {label: 直接即報の対象となる火災・事故, ask: 直接即報の基準に当たる火災や事故ですか}
      3: {label: 119番の殺到、市だけでは対応できない、道と連絡できない, ask: 119番の殺到、市の対応力を超える災害、道との通信の途絶のどれかに当たりますか}
    checklist:
    - 震度5強以上を記録した
    - トンネル内の車両火災、または列車火災
    - 石油コンビナート等の区域での火災・爆発、応急措置の要る漏えい、特定事業所の火災
    - 危険物等の事故で、死者・行方不明者(交通事故を除く)か5人以上の負傷者が出た
    - 危険物等の施設の火災・爆発が、500平方メートル程度以上に影響した
    - 危険物等が川へ流れて防除が要る、または500kL以上のタンクから漏れた
    - 市街地や高速道路でタンクローリーから漏れ、避難や全面通行止めが要る
    - 市街地や高速道路でのタンクローリーの火災
    - 死傷者15人以上の、列車・航空機・バスの転落・ハイジャック・テロによる事故
    - 死傷者15人以上の、人の集まる場所での事故、または社会的な影響の大きい事故

deadlines:
  本部設置の報告:
    label: 災害対策本部の設置を道と防災関係機関へ連絡する
    owner: 自治防災室
    after: {headquarters_opened: 30min}
  本部廃止の報告:
    label: 災害対策本部の廃止を知らせる
    owner: 自治防災室
    after: {headquarters_closed: 30min}
  被害の速報:
    label: 被害の件数だけを電話か無線で振興局へ報告する
    owner: 自治防災室
    after: {damage_reported: 30min}
  被害の中間報告:
    label: 分かった被害を振興局へ報告する。変わるたびに報告し直す
    owner: 自治防災室
    after: {damage_reported: 24h}
  被害の最終報告:
    label: 確定した被害を文書で振興局へ報告する
    owner: 自治防災室
    after: {response_ended: 15d}
    warn_before: [3d, 1d]

routes:
- {name: 避難信号(水防信号の危険信号), medium: radio, audience: 全住民}
- {name: 放送局への依頼, medium: press, audience: 視聴者}
- {name: ホームページ・ソーシャルメディア, medium: mail, audience: 利用者}
- {name: Lアラート, medium: lalert, audience: 全住民}
- {name: 緊急速報メール, medium: cell, audience: 市内にある携帯電話}
- {name: 電話, medium: radio, audience: 住民組織、官公署、会社}
- {name: 農業情報システム(きたそらち農協へ依頼), medium: mail, audience: 農家}
- {name: 広報車, medium: van, audience: 関係地区の住民}
- {name: 伝達員による戸別の伝達, medium: van, audience: 夜間・停電・荒天で届きにくい世帯}

notify:
- {name: 空知総合振興局, phone: 89-6-850-2191(道の防災行政無線), owner: 自治防災室}

consult:
- {name: 札幌管区気象台, about: 警報と気象の見通し}
- {name: 札幌開発建設部, about: 石狩川下流と雨竜川の洪水予報, hazards: [flood]}
- {name: 札幌建設管理部 治水課, phone: 89-6-850-4344(道の防災行政無線), about: 道の河川, hazards: [flood, landslide]}

pronunciations:
  深川市: ふかがわし
