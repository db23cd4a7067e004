"""The one table of units, as the nine languages of the column labels spell them.

Spellings are in lower case with no accents. `units` puts them together, as in `% per 1000 h`.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

# `use` is a life that is no time. `other` is known only well enough to be seen as a unit.
Kind = Literal["time", "rate", "mtbf", "share", "length", "use", "pieces", "other"]


@dataclass(frozen=True)
class Unit:
    kind: Kind
    name: str  # empty for one that is put together
    size: Fraction = Fraction(1)  # in hours, failures per hour, shares of 1 or µm

    def convert(self, number: float) -> float:
        """The number in hours, per hour, as a share of 1 or in µm."""
        return number * self.size.numerator / self.size.denominator


def _unit(kind: Kind, name: str, size: int | str = 1) -> Unit:
    return Unit(kind, name, Fraction(size))


UNITS = {
    _unit("time", "seconds", "1/3600"): (
        "s sec secs second seconds secunda secunde sek sekunde sekunden seconde secondes seg "
        "segundo segundos sekunda sekundy sekund 秒 초"
    ),
    _unit("time", "minutes", "1/60"): (
        "min mins minute minutes minut minuten minuto minutos minuta minuty 分钟 分鐘 분"
    ),
    _unit("time", "hours"): (
        "h hr hrs hour hours ora ore std stunde stunden betriebsstunden heure heures hora horas "
        "godz godzina godzine godziny godzin godzinach 小时 小時 시간"
    ),
    _unit("time", "days", 24): (
        "d day days zi zile tag tage tagen jour jours dia dias dzien dni dniach doba dobe 天 日 일"
    ),
    _unit("time", "weeks", 168): (
        "wk wks week weeks saptamana saptamani woche wochen semaine semaines semana semanas "
        "tydzien tygodnie tygodni tygodniach 周 週 星期 주"
    ),
    _unit("time", "months", 730): (
        "mo mos mth mths month months luna luni monat monate monaten mois mes meses mies miesiac "
        "miesiace miesiecy miesiacach 月 个月 個月 개월 월"
    ),
    _unit("time", "years", 8760): (
        "a y yr yrs year years annum an ani jahr jahre jahren ans annee annees ano anos rok lat "
        "lata latach 年 년"
    ),
    _unit("rate", "per_hour"): "fph",
    _unit("rate", "per_million_hours", "1e-6"): "fpmh pmh",
    _unit("rate", "fit", "1e-9"): "fit fits 菲特",
    _unit("rate", "per_year", "1/8760"): "fpy",
    _unit("mtbf", "mtbf_hours"): "mtbf mttf",
    _unit("share", "%", "1e-2"): (
        "% percent percentage pct procent procente procentaj prozent pourcent pourcentage "
        "porcentaje porcentagem percentagem 百分比 퍼센트 백분율"
    ),
    _unit("share", "‰", "1e-3"): "‰ permille promille promile promil",
    _unit("share", "ppm", "1e-6"): "ppm",
    _unit("share", "ppb", "1e-9"): "ppb",
    _unit("share", "1"): "fraction pfd",
    _unit("length", "nm", "1e-3"): "nm 纳米",
    _unit("length", "μm"): "μm um micron microns microni mikrometer 微米",
    _unit("length", "mm", 1000): "mm millimetres millimeters millimeter milimetri milimetros 毫米",
    _unit("length", "cm", 10_000): "cm 厘米",
    _unit("length", "m", 1_000_000): "m",
    _unit("length", "mil", "25.4"): "mil mils thou",
    _unit("length", "in", 25_400): "in inch inches zoll",
    _unit("use", "cycles"): (
        "cycle cycles operations revolutions demand demands starts ciclu cicluri zyklus zyklen "
        "lastwechsel schaltspiele ciclo ciclos cykl cykle cykli 循环 周期 次数 사이클"
    ),
    _unit("use", "km"): (
        "km kilometre kilometres kilometer kilometers kilometri kilometros quilometros kilometry "
        "公里 千米 킬로미터"
    ),
    _unit("use", "miles"): "mi mile miles mileage meilen millas milhas 英里 마일",
    _unit("pieces", "pieces"): (
        "pc pcs ea each piece pieces set buc bucati stk stuck pieza piezas ud uds peca pecas szt "
        "个 件 개"
    ),
    _unit("other", "other"): (
        "°c °f degc degf k v mv kv db pa kpa mpa bar psi kn hz rpm kg g l eur usd ron € $"
    ),
}

# The units in which a rate is stored, beside those that have a name above.
STORED = (_unit("rate", "percent_per_1000_hours", "1e-5"), _unit("mtbf", "mtbf_years", 8760))

PER = "/ per pro par pe por na 每"
PER_BEFORE = "당"  # follows its unit
MULTIPLES = {
    100: "hundred hundreds",
    10**3: "thousand thousands mie mii tausend mille milliers tys tysiac 千 천",
    10**4: "万 만",
    10**6: "million millions mio milion milioane millionen millon millones milhao milhoes mln "
    "百万 백만",
    10**9: "billion billions miliard milliarde milliard mld 十亿 십억",
}
# Words that may stand within a unit and change nothing.
FILLERS = (
    "f failure failures fail fails events faults defectari defecte ausfalle fehler defaillances "
    "pannes fallos fallas falhas uszkodzen awarii 次 故障 失效 고장 회 건 "
    "x of de en em w operating operation op running flight calendar functionare approx to "
    "cumulative elapsed total average mean"
)
# In a label these are more often words or symbols, unless they come last, as in `time_s`.
ALSO_WORDS = "a an d y s m k g l v in mo mi mil pa set each second tag lat ora min pc ea 시간"
# What a label may have in brackets that is no unit.
SYMBOLS = (
    "t tm ti τ λ λp λb λg λd lambda α alpha β beta η eta γ gamma θ p q r x z n fr ttf ttr mttr "
    "mdt mtbf mttf optional required"
)
# After `in` or `per`, these do not name a unit.
CIRCUMSTANCES = (
    "service use field state test stock total operation part unit item component piece mission "
    "mode failure flight trip functionare serviciu betrieb servicio servico"
)
# The label of a column that gives each row's unit.
UNIT_COLUMN = (
    "unit units uom unitate unitatea unitati einheit einheiten zeiteinheit masseinheit unite "
    "unites unidad unidades unidade jednostka jednostki 单位 單位 단위"
)
