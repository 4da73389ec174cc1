"""Invented plants, written down as an ERP system or a shop-floor log would."""

import csv
import io
import random
from collections import Counter
from datetime import datetime, timedelta
from itertools import groupby, pairwise
from typing import NamedTuple

from mofl.files.load import Source
from tests.files.reading import workbook

KINDS = "part name order step operation centre setup minutes volume start worker status plant remark"
# For each kind of column, the headings that it may have.
HEADINGS = {
    "english": (
        "Part|Part No|Item|item_code|Material|Product|PartNum|SKU|Routing|bom_id",
        "Part description|Item name|Material Description|Product name",
        "Work Order|Case ID|Job No|Order|Production order|WO|JobNum|Lot|case:concept:name",
        "Op|Op No|Seq|Step|Operation No.|OprSeq|sequence|Op Seq|Step number",
        "Operation|Activity|Operation description|Task|name|Process|OpDesc|Operation name|concept:name",
        "Work Center|Work centre|workcenter_id|Machine|Resource|WC|Workstation|"
        "Operations/Work Center|Work Ctr|org:resource",
        "Setup|Setup time|setup_hours|Set-up (min)",
        "Minutes|Run time|time_cycle|Duration|Cycle time (s)|Std Hrs|Time|Machine time",
        "Qty|Annual demand|Order Qty|Quantity|Volume|Units per year",
        "Start|Start Timestamp|Timestamp|Start time|time:timestamp|Date|Scanned at",
        "Operator|Worker ID|Employee|User|Machine operator",
        "Status|State|Report Type",
        "Plant|Site|Company",
        "Instructions|Notes|Comment|Long text",
    ),
    "german": (
        "Teil|Material|Artikelnummer|Teilenummer|Sachnummer|Artikel-Nr.|MATNR|Erzeugnis",
        "Materialkurztext|Artikelbezeichnung|Bezeichnung|Benennung",
        "Auftrag|Fertigungsauftrag|Auftragsnr.|FA-Nr|AUFNR",
        "AVO|Vorgang|AFO|Pos.|Vorgangsnummer|VORNR|Arbeitsfolge|AG-Nr",
        "Arbeitsgang|Kurztext Vorgang|Tätigkeit|Vorgangsbeschreibung|LTXA1",
        "Arbeitsplatz|Maschine|ARBPL|Ressource|Kostenstelle|Arbeitsplatz-Nr.|Maschinengruppe",
        "Rüstzeit|tr|Rüsten",
        "Stückzeit|te|Dauer|Bearbeitungszeit|Zeit (min)",
        "Menge|Jahresbedarf|Auftragsmenge|Stückzahl",
        "Beginn|Zeitstempel|Startzeit|Datum|Buchungszeitpunkt",
        "Mitarbeiter|Werker|Personalnummer|Bediener",
        "Status|Steuerschlüssel",
        "Werk|WERKS",
        "Bemerkung|Hinweis|Arbeitsanweisung",
    ),
    "spanish": (
        "Producto|Artículo|Pieza|Referencia|Código de artículo|Material|Nº de parte",
        "Descripción del producto|Nombre del artículo|Descripción",
        "Orden|Orden de fabricación|OF|Nº de orden|Orden de trabajo|Lote|Caso",
        "Secuencia|Paso|Nº operación|Fase|Sec.",
        "Operación|Actividad|Descripción de la operación|Tarea|Proceso",
        "Centro de trabajo|Máquina|Puesto de trabajo|Recurso|Estación|Sección|centro_trabajo",
        "Preparación|Tiempo de preparación",
        "Tiempo|Duración|Minutos|Tiempo de ciclo|Horas",
        "Cantidad|Demanda anual|Unidades|Cant.",
        "Inicio|Fecha y hora|Fecha de inicio|Marca de tiempo|Fecha",
        "Operario|Empleado|Usuario",
        "Estado",
        "Planta",
        "Observaciones|Instrucciones|Notas",
    ),
    "french": (
        *("Article", "Désignation", "OF", "Phase", "Opération", "Poste de charge", "Réglage", "Temps unitaire"),
        *("Quantité", "Début", "Opérateur", "État", "Usine", "Remarque"),
    ),
    "finnish": (
        *("Nimike", "Nimi", "Tilaus", "Vaihe", "Työ", "Kuormitusryhmä", "Asetus", "Kesto", "Määrä", "Aloitus"),
        *("Tekijä", "Tila", "Tehdas", "Huomautus"),
    ),
    "none": (),
}
CENTRES = (
    "SAW,LATHE,MILL,DRILL,GRIND,WASH,PAINT,WELD,QC,PACK",
    "Panel saw,Router,Edge bander,Sanding,Spray booth,Bench,Drying room,Packing,Press,Final check",
    "WC-10,WC-20,WC-30,WC-40,WC-50,WC-60,WC-70,WC-80,WC-90,WC-100",
    "1100,1210,1220,2050,2400,3100,3300,4010,4020,5000",
    "Machine 1 - Sawing,Machine 2 - Turning,Machine 3 - Turning & Milling,Quality Check 1,"
    "Oven,Packing,Wire Cut - 4,Hone",
    "Säge,Drehmaschine,Fräse,Bohrwerk,Schleiferei,Härteofen,Montage,Prüfung,Versand",
    "A,B,C,D,E,F,G,H",
    "1,2,3,4,5,6,7,8,9",
)
OPERATIONS = (
    "Cut to length|Cut blank,Turn outside|Face and turn,Mill the slot|Mill flat,Drill holes|Tap M6,Grind face,Degrease,"
    "Spray two coats|Prime,Weld seam|Tack the frame,Inspect,Box and label",
    "Cutting,Turning,Milling,Drilling,Grinding,Washing,Painting,Welding,Checking,Packing",
)
THINGS = ("Shaft", "Gear wheel", "Bracket", "Cover plate", "Pin", "Housing", "Flange", "Lever", "Spacer", "Hub")
WORKERS = (("Maria Ruiz", "Tom Beck", "Aino Aho", "Raj Nair", "Li Wei"), ("ID4932", "ID4167", "ID0998", "ID4882"))
REMARKS = ("", "", "Check the gap by eye", "Use the deep die first", "Deburr, then oil", "See drawing")
TIME_FORMATS = (
    *("%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M:%S.000+01:00", "%d.%m.%Y %H:%M:%S"),
    *("%m/%d/%Y %I:%M %p", "%d/%m/%Y %H:%M", "%d-%b-%Y %H:%M"),
)


class Export(NamedTuple):
    """`flows` has the loads from each work centre to each other."""

    source: Source
    language: str
    flows: dict


def _routes(rng, centres):
    """Parts mostly go the same way through the shop, and a few go back for a step."""
    routes = []
    for _ in range(rng.choice([3, 4, 6, 10, 25, 60])):
        route = sorted(rng.sample(range(len(centres)), rng.randint(3, min(6, len(centres)))))
        if rng.random() < 0.2:
            rng.shuffle(route)
        routes.append(route + route[:1] * (rng.random() < 0.1))
    return routes


def _jobs(rng, routes, is_log):
    """The facts of each part or, in a log, of each order, with its route."""
    label = rng.choice(["P-{:03}", "{}", "[K{}] Stool", "PUMP-{}", "A{}.01"])
    numbers = rng.sample(range(100, 99_999), len(routes))
    parts = [{"part": label.format(n), "name": f"{rng.choice(THINGS)} {n % 97}"} for n in numbers]
    chosen = [*range(len(routes)), *(rng.choices(range(len(routes)), k=rng.choice([0, 5, 30])) if is_log else ())]
    order, step = rng.choice(["WO{:05}", "Case {}", "4500{:03}"]), rng.choice([1, 5, 50])
    return [
        (parts[at] | {"order": order.format(number), "volume": step * rng.randint(2, 90)}, routes[at])
        for number, at in enumerate(chosen, 1)
    ]


def _rows(rng, jobs, centres, is_log):
    operations = [names.split("|") for names in rng.choice(OPERATIONS).split(",")]
    workers, time_format = rng.choice(WORKERS), rng.choice(TIME_FORMATS)
    step_size, step_format = rng.choice([(10, "{}"), (10, "{:04}"), (1, "{}"), (10, "OP{}"), (5, "{}")])
    minutes = rng.choice(
        [lambda: rng.randint(1, 60), lambda: round(rng.uniform(0.1, 9), 1), lambda: 5 * rng.randint(1, 9)]
    )
    for job, route in jobs:
        moment, step = datetime(2031, 4, 27, 6) + timedelta(hours=rng.randrange(200)), 0
        for centre in route:
            step += step_size * (2 if step and step_size == 5 and rng.random() < 0.5 else 1)
            operation = rng.choice(operations[centre])
            for _ in range(rng.choice([1, 1, 2, 3]) if is_log else 1):
                moment += timedelta(minutes=rng.randint(7, 400))
                yield job | {
                    "step": step_format.format(step), "operation": operation, "centre": centres[centre],
                    "setup": 5 * rng.randrange(7), "minutes": minutes(), "moment": moment,
                    "start": moment.strftime(time_format), "worker": rng.choice(workers),
                    "status": rng.choice(["Open", "Done", "Done"]), "plant": 1000, "remark": rng.choice(REMARKS),
                }  # fmt: skip


def _kinds(rng, is_log):
    chances = {"name": 0.4, "step": 0.6, "operation": 0.8, "setup": 0.4, "minutes": 0.7, "volume": 0.4, "plant": 0.2}
    chances |= {"part": 1, "centre": 1, "remark": 0.3}
    if is_log:
        chances |= {"order": 1, "part": 0.5, "name": 0, "step": 0.3, "start": 0.9, "worker": 0.5, "status": 0.3}
    kinds = [kind for kind in KINDS.split() if rng.random() < chances.get(kind, 0)]
    return rng.sample(kinds, len(kinds)) if rng.random() < 0.3 else kinds


def _arranged(rng, rows, kinds):
    """In an order that still shows the routes, and perhaps with each part on its first row only."""
    way = rng.random()
    if "start" in kinds and way < 0.6:
        return sorted(rows, key=lambda row: row["moment"], reverse=way < 0.2)
    if "order" in kinds:
        return rows
    if "step" in kinds and way < 0.2:
        return sorted(rows, key=lambda row: row["centre"]) if way < 0.1 else rng.sample(rows, len(rows))
    said_once = dict.fromkeys(("part", "name", "volume"), "") if way > 0.7 else {}
    return [row | (said_once if at and rows[at - 1]["part"] == row["part"] else {}) for at, row in enumerate(rows)]


def _saved(rng, table):
    if rng.random() < 0.1:
        return workbook("export.xlsx", Sheet1=[[None if cell == "" else cell for cell in row] for row in table])
    separator = rng.choice(",,;\t")
    if separator == ";":
        table = [[str(cell).replace(".", ",") if isinstance(cell, float) else cell for cell in row] for row in table]
    csv.writer(out := io.StringIO(), delimiter=separator).writerows(table)
    return Source("export.csv", out.getvalue().encode())


def random_export(seed):
    rng = random.Random(seed)
    language, is_log = rng.choice([*HEADINGS, "english", "german", "spanish"]), rng.random() < 0.4
    centres = rng.choice(CENTRES).split(",")[: rng.randint(5, 10)]
    jobs, kinds = _jobs(rng, _routes(rng, centres), is_log), _kinds(rng, is_log)
    rows = _arranged(rng, list(_rows(rng, jobs, centres, is_log)), kinds)
    headings = dict(zip(KINDS.split(), (rng.choice(one.split("|")) for one in HEADINGS[language]), strict=False))
    table = [[headings[kind] for kind in kinds]] if headings else []
    flows = Counter()
    for job, route in jobs:
        for start, end in pairwise(centres[centre] for centre, _ in groupby(route)):
            flows[start, end] += job["volume"] if "volume" in kinds else 1
    return Export(_saved(rng, table + [[row[kind] for kind in kinds] for row in rows]), language, dict(flows))
