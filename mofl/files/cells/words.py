"""A text as plain words, and the words that both titles and headings use."""

import re
import unicodedata
from functools import lru_cache

LOADS = (
    "flows?|trips?|loads?|moves?|movements?|volumes?|vol|quantity|quantities|qty|demand|units|pallets?|pieces|pcs|"
    "frequency|traffic|transfers?|tons|tonnes|patients|visits|journeys|production|output|batches|lots|"
    "(?:material)?fluss|menge|fahrten|transporte|stuckzahl|flux|quantite|flujos?|cantidad|viajes|fluxo|"
    "fluss\\w*|transportmatrix|bedarf|paletten|demanda|volumen|viagens|quantidade|quantita|fluss[oi]|viaggi|trajets|"
    "ritten|aantal|aliran|ilosc|поток\\w*|количество|рейс\\w*|\\w*流量\\w*|数量|搬运量"
)
FROM = "(?:from|origin|source|von|quelle|desde|origen|origine|origem|van|dari|skad|nereden|откуда|起点)"
TO = "(?:to|destination|dest|target|nach|ziel|senke|vers|hacia|destino|destinazione|naar|ke|dokad|nereye|куда|终点)"
_ASIDE = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")


@lru_cache(maxsize=4096)
def words(text: str, asides: bool = False) -> str:
    """Lower-case words without accents or punctuation and, unless asked for, without what is in brackets."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text[:200] if asides else _ASIDE.sub(" ", text[:200]))
    text = "".join(each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each))
    text = re.sub(r"(?<=\w) ?/ ?(?=\w)", " per ", text.casefold())
    return " ".join(re.findall(r"[^\W\d_]+|\d+|[#%∑]", text))
