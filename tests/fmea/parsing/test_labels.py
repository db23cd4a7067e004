"""Column labels as public worksheets spell them, and whole headers in nine languages."""

# A header is easier to read on one line.
# ruff: noqa: E501
import pytest

from tests.fmea.parsing.sheets import ratings, read, roles, rows

SPELLINGS = {
    "item": "Process Step / Function·OPN. NAME.·공정의 기능·Process Function·Process name·Component·"
    "어세이 인터 페이스·NO+공정명·Process Step & Function·Item / Function·Process step·ProcessStep·"
    "Composants·5M / Fonctions techniques / Composants·Etapa do Processo·设计项目·Subsystem·Device·"
    "项目/功能·Process Step/Input·Systemelement·Componentă·Operaţie·Elemento",
    "function": "functions·Function·Nzwa funkcji·Fonctions·Funcție·Funktion·Función·功能·기능",
    "failure_mode": "Potential Failure Mode·잠재적 고장형태·Potential Failure Modes·고장형태(FM)·"
    "Potential Failure Mode (Empirical Characteristic)·Potential Failure Mode(s)·FailureMode·"
    "Potential Failiure Mode·Modes de défaillance·Mode de défaillance·Modo de Falha Potencial·"
    "潜在的失效模式·Możliwa awaria·Type of Failiure·Problem·故障模式·MODO DE FALLA·Mod de defectare·"
    "Defect potențial·Fehlerart·Möglicher Fehler·failure_mode·FAILUREMODE·Failure modes and causes·Mode·Risk·风险",
    "effect": "Potential Effect (s) of Failure·POTENTIAL EFFECTS OF FAILURE·고장의 잠재적영향·"
    "Potential effect of line·End - Effect at System Level·고장영향(FE)·Effect on System·Effet·"
    "Potential Failure Effect(s) (Plant & Customer)·Potential Business Consequence(s) of Failure·"
    "Potential failure effects·FailureEffect·Effets potentiels·Efeito Potencial da Falha·"
    "潜在的失效后果·Konsekwencje awarii·System Effects·Consequence·Global effect·Auswirkung·故障影响·"
    "EFECTOS DE LAS FALLAS·Efect·Fehlerfolge·Effect of failure mode·Failure mode effect",
    "local_effect": "Local - Effect at the sub assembly or component level·Local Effect",
    "next_effect": "Next higher level effect·Higher Level - Effect at valve",
    "cause": "Potential Causes(s) / of Failure·POTENTIAL CAUSES , MECHANISM OF FAILURE·"
    "고장의 잠재적원인·Potential causal mechanisms·Potential Causes / Triggers of Failure·고장원인(FC)·"
    "Potential Failure Cause(s) (Mechanism of Failure)·Potential Cause(s)/ Mechanism(s) of Failure·"
    "FailureCause·Causes potentielles·Cause possible d'une défaillance·Causa Potencial da Falha·"
    "潜在的失效原因/机理·Możliwa przyczyna awarii·Mechanism·Possible cause·Ursache·CAUSA DE FALLA·Cauză",
    "severity": "Severity·SEV·심 각 도·S E V·Severity Score·Severity (S)·S (Severity 1-10)·S·G·Si·"
    "Severidade (S)·严重度·Dotkliwość·Consequence·严酷度(S)·Gefährdungsgrad·Gravitate (G)·Severety·"
    "Bedeutung (B)·Gravité·Severidad·Severity (S) of FE·Severity of effect·SEVERITY  (1 - 10)·4. S",
    "occurrence": "OCC·발 생 도·O C C·Frequency of Occurrence·Occurrence Score·current design occur·"
    "O (Occurrence 1-10)·Prob·Occurance·O·F·Pi·Ocorrência (O)·频度数·Prawdopodobieństwo·Likelihood·"
    "Probability·Likeliness·发生度(O)·OCCUR·Frecvenţă (F)·Frecvență·Auftretenswahrscheinlichkeit (A)·"
    "Fréquence·Ocurrencia·Apariție·Occurrence (O) of FC·Probability of failure",
    "detection": "Detection·DET·검 출 도·D E T·Detection Score·current design - detection·D·DETEC·"
    "D (Detection 1-10)·Detecção (D)·探测度数·可探测度(D)·Entdeckungswahrscheinlichkeit (E)·"
    "Non-détection·Detección·Detectabilitate·Wykrywalność·Probability of detection·Detectability",
    "rpn": "RPN·R. P. N.·RPN (S x O x D)·Legacy RPN (Reference Only)·C·RPN (S×O×D)·R·RPZ·NPR·IPR·"
    "风险优先数(RPN)·Risk Preference Number (RPN)·Criticité·Criticitate·Risikoprioritätszahl (RPZ)",
    "action_priority": "AP·Action Priority (AP)·措施优先级(AP)·Aufgabenpriorität·Prioridad de Acción·"
    "Prioritatea acțiunii·Priorité d'action·DFMEA AP",
    "severity_after": "action results - sev·New Sev·Si'·Revised Severity·S'·Severity (after)·Target S",
    "occurrence_after": "action results - occur·New Occ·Residual probability·O2",
    "detection_after": "action results -detec·New Det·Revised D",
    "prevention_control": "Control Prevention·PREVENTION·Preventive Controls·Failure Safeguards·"
    "现行预防性设计控制·예방관리·Vermeidungsmaßnahme·Vermeidungs-\nmaßnahmen·Current Prevention Control (PC) of FC",
    "detection_control": "Current Controls·Current Design Controls·Controls·Control Detection·"
    "DETECTION·Detective Controls·Detection Method·DetectionMeasure·Modes de détection / Parade·"
    "Controles Existentes·现行探测性设计控制·현 공정관리·검출관리·Entdeckungsmaßnahme·Failure detection",
    "action": "Recommended Action(s)·Actions recommended·Recommended activities·Mitigation·"
    "Recommended Controls·Action to take·Treatment Method·Actions correctives / préventives·"
    "Action préventive·Ação Recomendada·Mitygacja·临时采取的措施·권고 조치사항·建议措施·"
    "Acțiuni corective·Acciones correctivas·Empfohlene Abstellmaßnahmen·Planned action·Mitigation / status",
    "owner": "Responsibility & Target Completion Date·Responsibility (target date)·Wer·책임자·"
    "Responsabil·Action owner·Resp.",
    "due": "Target Completion Date·Action due·Target date·Termen·Due date·목표 완료일·Délai",
    "action_taken": "Actions Taken·Actions Taken Completion Date·Implemented Controls·조치내용",
    "special": "Class·Special Char·특별특성",
}
BASE = {
    "failure_mode": ("Failure mode", "Leaks"),
    "effect": ("Effect", "Floor is wet"),
    "cause": ("Cause", "Worn seal"),
    "severity": ("Severity", "8"),
    "occurrence": ("Occurrence", "3"),
    "detection": ("Detection", "2"),
    "rpn": ("RPN", "48"),
}
VALUES = {"action_priority": "L", "due": "2025-03-25"} | {k: v[1] for k, v in BASE.items()}


@pytest.mark.parametrize("role", SPELLINGS)
def test_each_spelling_gives_its_role(role):
    value = "4" if role.endswith("_after") else VALUES.get(role, "Some words")
    wrong = {}
    for label in SPELLINGS[role].split("·"):
        columns = BASE | {role: (label, value)}
        found = roles(read(*zip(*columns.values(), strict=True)))
        if found != list(columns):
            wrong[label] = found
    assert not wrong


@pytest.mark.parametrize(
    "header",
    [
        "Element|Mod de defectare|Efect|G|Cauză|F|D|C|Acţiuni corective|G|F|D|C",
        "Systemelement|Möglicher Fehler|Fehlerfolge|B|Fehlerursache|A|E|RPZ|Maßnahmen|B|A|E|RPZ",
        "Composant|Mode de défaillance|Effet|G|Cause|F|N|IPR|Actions|G'|F'|N'|IPR'",
        "Elemento|Modo de fallo|Efecto|G|Causa|O|D|NPR|Acción recomendada|G|O|D|NPR",
        "Etapa do Processo|Modo de Falha|Efeito|S|Causa|O|D|NPR|Ação Recomendada|S|O|D|NPR",
        "Operacja|Potencjalna wada|Skutek|Z|Przyczyna|P|W|WPR|Zalecane działania|Z|P|W|WPR",
        "项目|潜在失效模式|潜在失效后果|严重度|潜在失效起因|频度|探测度|RPN|建议措施|严重度|频度|探测度|RPN",
        "공정명|고장형태|고장영향|심각도|고장원인|발생도|검출도|RPN|권고 조치|심각도|발생도|검출도|RPN",
        "Device|Problem|Auswirkung|Si|Ursache|Pi|Di|R|Action to take|Si'|Pi'|Di'|R'",
    ],
)
def test_whole_header_in_each_language(header):
    reading = read(header, "Pump|Leaks|Wet|8|Seal|3|2|48|Change it|8|1|2|16")
    (row,) = rows(reading)
    assert (row.item, row.failure_mode, row.effect, row.cause) == ("Pump", "Leaks", "Wet", "Seal")
    assert (row.ratings, row.ratings_after) == ((8, 3, 2), (8, 1, 2))
    assert row.actions[0].text == "Change it"
    assert not reading.warnings


def test_consequence_and_detection_follow_their_values():
    numbers = read("Failure mode|Cause|Consequence|Likelihood|Detection", "Leaks|Seal|7|2|3")
    texts = read("Failure mode|Cause|Consequence|Likelihood|Detection", "Leaks|Seal|Wet|2|By eye")
    assert ratings(numbers) == [(7, 2, 3)]
    assert ratings(texts) == [(None, 2, None)]
    assert (rows(texts)[0].effect, rows(texts)[0].detection_control) == ("Wet", "By eye")


def test_criticality_that_is_not_the_rpn_is_kept_and_not_checked():
    reading = read("Failure mode|S|O|D|Criticality", "Leaks|7|2|3|14", "Seizes|8|2|5|16")
    assert rows(reading)[0].extra == (("Criticality", "14"),)
    assert not reading.warnings


def test_the_files_rpn_picks_among_several_severities():
    reading = read(
        "Failure mode|Severity safety|Severity cost|Severity max|O|D|RPN",
        "Leaks|2|7|7|2|3|42",
        "Seizes|9|4|9|1|5|45",
    )
    assert ratings(reading) == [(7, 2, 3), (9, 1, 5)]
    assert rows(reading)[0].ratings_after == (None, None, None)


def test_a_rating_with_an_unknown_label_is_found_from_the_rpn_and_said():
    reading = read("Failure mode|S|O|Qty|Xyz|RPN", "Leaks|7|2|1|3|42", "Seizes|8|2|4|5|80")
    assert ratings(reading) == [(7, 2, 3), (8, 2, 5)]
    assert "RPN then comes out right" in reading.warnings[0].message


def test_seven_step_form():
    reading = read(
        "STRUCTURE ANALYSIS (STEP 2)|||FUNCTION ANALYSIS (STEP 3)|||FAILURE ANALYSIS (STEP 4)||||"
        "RISK ANALYSIS (STEP 5)||||||OPTIMIZATION (STEP 6)",
        "1. Next Higher Level|2. Focus Element|3. Next Lower Level or Characteristic Type|"
        "1. Next Higher Level Function and Requirement|2. Focus Element Function and Requirement|"
        "3. Next Lower Level Function and Requirement or Characteristic|"
        "1. Failure Effects (FE) to the Next Higher Level Element and/or End User|"
        "Severity (S) of FE|2. Failure Mode (FM) of the Focus Element|"
        "3. Failure Cause (FC) of the Next Lower Element or Characteristic|"
        "Current Prevention Control (PC) of FC|Occurrence (O) of FC|"
        "Current Detection Controls (DC) of FC or FM|Detection (D) of FC/FM|DFMEA AP|"
        "Filter Code (Optional)|DFMEA Preventive Action|DFMEA Detection Action|"
        "Responsible Person's Name|Target Completion Date|Status|"
        "Action Taken with Pointer to Evidence|Completion Date|Severity (S)|Occurrence (O)|"
        "Detection (D)|DFMEA AP",
        "Drive|Motor|Brush|Lift|Turn|Conduct|No lift|9|Stalls|Wear|Design rule|4|Rig|5|H||"
        "Harder brush|Life test|Design|2025-03-25|Completed|Fitted|2025-04-01|9|2|2|L",
    )
    (row,) = rows(reading)
    assert (row.item, row.function, row.failure_mode) == ("Motor", "Turn", "Stalls")
    assert (row.effect, row.cause, row.prevention_control) == ("No lift", "Wear", "Design rule")
    assert (row.ratings, row.ratings_after) == ((9, 4, 5), (9, 2, 2))
    assert [(a.text, a.status) for a in row.actions] == [
        ("Harder brush", "done"),
        ("Life test", "done"),
    ]
    assert not reading.warnings
