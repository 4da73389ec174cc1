"""What the headings of ERP exports and shop-floor logs speak of, in the languages that we have words for.

Exports qualify their headings without end, so a topic is a word to look for, and the first that is found wins:

>>> [topic_of(each) for each in ("Operations/Work Center", "Machine time", "Maschinenbediener", "Cantidad anual")]
['work_centre', 'duration', 'person', 'volume']
"""

import re
from functools import lru_cache

from mofl.files.cells.words import FROM, LOADS, TO, words

PLACE_TOPICS = ("department", "work_centre", "machine", "resource", "location")
"""The topics of a column that says where a step is done, with the one to lay out by first."""

_LABEL = "(?:id|no|nr|num|number|nummer|code|cd|name|ref|key)"
_DESCRIPTION = r"desc|descr|descriptions?|text|\w*bezeichnung|\w*beschreibung|\w*kurztext|benennung|descri\w+|libelle"
_OPERATION = (
    r"op|oper|opr|opn|operation|\w*vorgang|vrg|arbeitsgang|ag|operacion(?:es)?|operacao|operazione|bewerking|"
    r"operacj[ai]|operasyon|operasi|операци\w|工序|作業"
)
_PART = (
    r"part|product|item|sku|component|material|article|assembly|family|model|pn|p per n|matnr|maktx|stock code|"
    r"\w*teil|teile\w*|produkt\w*|artikel\w*|material\w+|erzeugnis\w*|sachnummer|werkstuck|baugruppe|"
    r"producto|articulo|pieza|parte|referencia|produit|piece|produto|peca|prodotto|articolo|pezzo|onderdeel|"
    r"urun|parca|produk|wyrob|деталь|изделие|品番|品目|品名|零件\w*|产品\w*|物料\w*"
)
_AMOUNT = r"qty|quantit\w+|\w*menge|\w*stuckzahl|stuck|stk|cant|cantidad|unidades|piezas|qte|qtd|qta|gamng"
_PERIOD = r"annual|yearly|monthly|weekly|daily|per (?:year|yr|month|week|day)|anual(?:es)?|mensual(?:es)?|pro jahr"
_PRICE_RATE = r"(?<!demand )(?<!production )(?<!arrival )(?<!flow )(?<!daily )(?<!weekly )rate"
_CLOCK = r"(?:start|begin|end|finish|stop|complete|completion|scan|clock|event|arrival|departure|in|out)(?:ed|d)?"

_MONTH = (
    "jan(?:uary?)?|feb(?:ruary?|rero)?|mar(?:ch|z|zo)?|mrz|a[pb]r(?:il)?|ma[iy]o?|jun(?:e|io?)?|jul(?:y|io?)?|"
    "aug(?:ust)?|ago(?:sto)?|sept?(?:i?emb(?:er|re))?|o[ck]t(?:ober|ubre)?|nov(?:i?emb(?:er|re))?|"
    "de[cz](?:ember)?|dic(?:iembre)?|ene(?:ro)?"
)
_NUMBERED_PERIOD = "q|wk|cw|kw|week|woche|semana|month|monat|mes"
_WEEKDAY = (
    "(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?|(?:mon|diens|donners|frei|sams|sonn)tag|mittwoch|"
    "lunes|martes|miercoles|jueves|viernes|sabado|domingo"
)
_AT = r"(?: (?:loc|location|point|place|station|area|zone|bin|dept|department|work ?cent(?:er|re)|wc))"

_TOPICS = {
    "apart from": r"avoid|away from|(?:keep|kept) (?:apart|away)|apart from|far from|separated? from|"
    r"not (?:near|adjacent|next to|beside)|nicht neben|getrennt von|fern von|lejos de|separad[oa] de|evitar",
    "adjoins": r"adjacent|adjacenc(?:y|ies)|adjoin\w*|next to|near|close to|beside|neighbou?r|connect(?:s|ed)? to|"
    r"angrenzend\w*|grenzt an|nachbar\w*|neben|nahe (?:zu|bei)|adyacen\w+|contigu[oa]|junto a|cerca de|colinda\w*|"
    r"proximite|proximidade?|proximo a|proche de|pres de|vicino a|adiacen\w+|grenst aan|naast|sasiad\w+|dekat|相邻\w*",
    "accounts": r"on ?hand|in stock|^stock$|stock (?:qty|quantity|level|value)|inventory|reorder|invoice|debit|credit|"
    r"salary|wages?|\w*bestand|rechnung\w*|^soll$|^haben$|gehalt|existencias?|inventario|factura|salario",
    "period": rf"^(?:\d+ )?(?:(?:{_MONTH})|(?:{_NUMBERED_PERIOD}) \d+)(?: \d+)?$",
    "weekday": rf"^(?:{_WEEKDAY})$",
    "record_date": r"created?|changed|modified|updated|valid|effective|(?<!qty )(?<!quantity )due|"
    r"geandert|gultig\w*|erstellt|angelegt|\w*termin|anderung\w*|"
    r"modificad[oa]|modificacion|creacion|vigencia|valid[oa]|fecha (?:de )?entrega",
    "moment": rf"\w*date|\w*timestamp|datetime|ts|when|{_CLOCK} ?(?:time|at|on)|time (?:in|out|stamp)|\w*datum|"
    rf"\w*zeitstempel|\w*zeitpunkt|uhrzeit|(?:start|end|anfangs|buchungs)zeit|\w*beginn|fecha|hora(?!s)|"
    rf"marca (?:de tiempo|temporal)|horodatage|^(?:actual |ist |planned )?(?:{_CLOCK}|ende|inicio|fin|debut)$|"
    r"^data$|дата|日時|時刻|日期",
    "time": r"^(?:time|zeit|tiempo|temps|tempo|czas|время|時間|时间)$",
    "duration": r"\w*time|duration|hours?|hrs?|minutes|mins?|seconds|(?<=\w )sec|secs|days|span|"
    r"set ?up|run(?! qty| quantity| size)|cycle|queue|wait|"
    r"\w*zeit(?:en)?|\w*dauer|minuten|stunden|rusten|vorgabewert|vgw|^t[er]$|tiempos?|duracion|horas|minutos|"
    r"preparacion|temps|duree|tempo|durata|czas",
    "other": r"status|state|(?:report|event|record|order|transaction|operation|op) type|control key|lifecycle|flag|"
    rf"active|price|costs?(?! cent)|{_PRICE_RATE}|rev|revision|uom|um|unit of measure|^unit$|plant|site|company|"
    r"customer|client|supplier|(?<!wc )(?<!wc per )vendor|reason|cause|battery|grund|motivo|tool|tooling|fixture|"
    r"priority|(?<!per )shift|base (?:qty|quantity)|(?:qty|quantity) ?per(?: (?:assembly|parent|unit|item))?$|"
    r"efficiency|currency|colou?r|drawing|scrap\w*|reject\w*|defect\w*|mrb|rework|yield|^year$|"
    r"werks?|steuerschlussel|steus|bmsch|basismenge|\w*preis|\w*kosten|\w*satz|\w*einheit|me|kunde\w*|"
    r"lieferant|werkzeug\w*|prioritat|(?<!pro )schicht|\w*ausschuss\w*|nacharbeit|zeichnung\w*|"
    r"estado|precio|(?<!centro de )cost[eo]|^unidad(?: de medida)?$|planta|cliente|proveedor|herramienta|"
    r"prioridad|turno|rechaz\w+|merma|cantidad base|clave de control",
    "weight": r"weight|^kg$|\w*gewicht|peso",
    "booked": rf"(?:{_AMOUNT}) (?:completed?|good|done|ok|produced|reported|buena|producida|fabricada)|"
    rf"(?:completed|good|produced|reported|confirmed) (?:{_AMOUNT})|gutmenge|istmenge|gutteile",
    "volume": rf"(?:order|wo|job|planned|plan|total) (?:{_AMOUNT}|size)|(?:{_AMOUNT}) (?:ordered|planned)|{_PERIOD}|"
    r"demand|forecast|eau|trips|loads|jahres\w+|\w*bedarf|(?:auftrags|soll|plan)menge|demanda|permintaan",
    "quantity": rf"{_AMOUNT}|^count$|^anzahl$",
    "person": r"staff|employee|emp|worker|operator|user|person|people|technician|driver|badge|crew|by|"
    r"mitarbeiter\w*|personal\w*|werker|\w*bediener|bearbeiter|benutzer|pernr|"
    r"operari[oa]|operador|empleado|trabajador|usuario|operateur|operatore|pracownik|操作员",
    "next": r"next(?:\w+number)?|following|successor|nachste[rs]?|nachfolger|folgearbeitsplatz|siguiente",
    "other place": r"prev|previous|prior|alt(?:ernate|ernative)? (?:work|machine|wc|resource)\w*|vorganger|anterior|"
    r"ausweich\w+|alternativ(?:arbeitsplatz|maschine)",
    "from": rf"^{FROM}|{FROM}$|^pick ?up{_AT}?$|^(?:pick|start|sending|issuing){_AT}|^sender$|vlpla|"
    r"(?:von|quell|abhol|start)(?:lager)?(?:platz|ort|stelle|station)|recogida",
    "to": rf"^{TO}|{TO}$|^drop ?off{_AT}?$|^(?:drop|put|put ?away|delivery|end|receiving){_AT}|^receiver$|nlpla|"
    r"(?:nach|ziel|abgabe)(?:lager)?(?:platz|ort|stelle|station)|^entrega$|(?:punto|lugar) de entrega",
    "department": r"department|dept|dep|care ?unit|abteilung\w*|departamento|departement|seccion|reparto|afdeling|"
    r"avdelning|dzial|цех|部門|部门",
    "work_centre": r"work ?(?:cent(?:er|re)|ctr|cntr|station|place|cell)|wrk ?ctr|wk ?ctr|wc|w per c|station|room|"
    r"\w*arbeitsplatz\w*|arb ?pl(?:atz)?|apl|\w*station|raum|(?:centro|puesto|estacion|celula)s?(?: de)? trabajo|"
    r"puesto|estacion|ct|postes?|centre de (?:charge|travail)|centro d[ei] (?:trabalho|lavoro)|posto|"
    r"postazione|is merkezi|werkplek|werkcentrum|stanowisko|gniazdo|рабочии центр|участок|作業区|工作中心|工位",
    "machine": r"machine|mach|mc|m per c|equipment|asset|\w*maschine\w*|anlage|betriebsmittel|maquina|equipo|"
    r"mesin|macchina|maszyna|maskin|stroj|makine|станок|設備|设备|机器|機械",
    "resource": r"\w*resource|res|ressource\w*|recurso|risorsa",
    "location": r"cost cent(?:er|re)|location|loc|place|where|cell|zone|^area$|^(?:production )?line$|ward|facility|"
    r"kostenstelle|kst|\w*bereich|(?:stand|lager)?ort|linie|centro de cost[eo]s?|ubicacion|zona|linea$",
    "part name": rf"(?:{_PART})s? (?:per )?(?:{_DESCRIPTION})|(?:{_DESCRIPTION}) (?:\w+ )*(?:{_PART})|"
    r"(?:artikel|material|teile|produkt)(?:bezeichnung|kurztext|beschreibung|text)",
    "description": rf"{_DESCRIPTION}|\w+text|ltxa|texto|instructions?|notes?|remarks?|comments?|bemerkung\w*|"
    r"\w*anweisung|hinweis|instruccion(?:es)?|observacion(?:es)?|comentarios?|notas?",
    "step_number": rf"seq|sequence|step|pos|position|(?:{_OPERATION}|line) ?(?:no|nr|num|number|#)|vornr|afo|avo|"
    r"operac|(?:vorgangs|arbeitsgang|positions)(?:nummer|nr)|\w*folge|\w*schritt|secuencia|^sec$|paso|"
    rf"(?:n|no|num|numero|orden)(?: de)? (?:{_OPERATION})|sequenza|sequencia|etape|工順",
    "operation": rf"{_OPERATION}|stage|phase|fase|etapa",
    "routing": r"route|routing|path|pathway|process plan|bom|bill of materials?|version|variant|alternat\w+|alt|"
    r"arbeitsplan\w*|plangruppe\w*|plnnr|stuckliste|variante|ruta|gamme|roteiro|ciclo",
    "activity": r"activity|process|task|event|^concept name|aktivitat|tatigkeit|prozess|verfahren|actividad|proceso|"
    r"tarea|activite|attivita|atividade|工程",
    "order": r"^(?:order|orden|ordre|ordine|ordem)$",
    "job": r"\w*order|wo|mo|job|case|lot|batch|serial|traveller|traveler|ticket|tag|patient(?! type)|trace|"
    r"\w*auftrag\w*|aufnr|fa|fall\w*|charge\w*|los|seriennummer|orden|^o[ft]|pedido|lote|caso|ordre|ordine|ordem|"
    r"commessa|zlecenie|заказ|工单\w*|订单\w*",
    "part": _PART,
    "number": rf"{_LABEL}|#|\w+(?:nummer|nr)|codigo|numero",
}
_PATTERNS = {topic: re.compile(rf"(?<!\w)(?:{pattern})s?{_LABEL}?(?!\w)") for topic, pattern in _TOPICS.items()}
_PLAIN_PATTERNS = {
    topic: re.compile(rf"(?:\w+ per )?(?:{pattern})s?(?: ?{_LABEL})?") for topic, pattern in _TOPICS.items()
}
_SAME_TOPIC = {"other place": "other", "part name": "part"}
_LOADS = re.compile(rf"\b(?:{LOADS})\b")
_DESCRIBES = re.compile(rf"\b(?:{_DESCRIPTION}|type|group|\w*gruppe|grupo|tipo)\b|(?:{_DESCRIPTION})$")


@lru_cache(maxsize=4096)
def topic_of(heading: str) -> str:
    """A key of `_TOPICS`, or "" for a heading with no word that we know."""
    text = words(heading)
    topic = next((topic for topic, pattern in _PATTERNS.items() if pattern.search(text)), "")
    if not topic and _LOADS.search(text):
        return "quantity"
    return _SAME_TOPIC.get(topic, topic)


def plain_topic_of(heading: str) -> str:
    """The topic of a heading that says nothing else. Arbeitsplatz is surely a heading, and Machine shop may not be."""
    topic = topic_of(heading)
    return topic if topic and _PLAIN_PATTERNS[topic].fullmatch(words(heading)) else ""


def describes(heading: str) -> bool:
    """Whether a column tells of the things that another names, as Work centre description and Machine type do."""
    return bool(_DESCRIBES.search(words(heading)))
