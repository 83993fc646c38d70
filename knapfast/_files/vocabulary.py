"""The words that head each column, in English, German, French and Spanish, without accents.

A role's words come in tiers. Any heading of an earlier tier beats those of the later ones, so
adding a word to a later tier never changes which of two columns is read.
"""

from typing import NamedTuple


class Vocabulary(NamedTuple):
    """The tiers of words for each role, in the tables of one kind of problem."""

    tiers: dict[str, tuple[str, ...]]
    needs_groups: bool = False
    is_list: bool = False  # whether one column of amounts is both the profit and the weight


PROFIT = "profit value benefit"
OTHER_PROFITS = (
    "npv revenue return gain utility score payoff reward margin saving income earning impact "
    "roi worth yield sales ebit ebitda val pv "
    "nutzen wert gewinn ertrag erlos erloes umsatz kapitalwert deckungsbeitrag punkte "
    "valeur benefice revenu recette utilite rendement marge van "
    "valor beneficio ganancia ingreso utilidad rendimiento puntos"
)
WEIGHT = "weight cost size"
COSTS = (
    "capex capital investment spend expense expenditure outlay kosten investition cout coste costo"
)
AMOUNTS = (
    "mass volume hours effort duration days length space memory wt storypoints "
    "gewicht grosse groesse masse volumen aufwand stunden dauer "
    "poids taille heures duree peso tamano masa horas duracion"
)
OTHER_WEIGHTS = f"{COSTS} {AMOUNTS} investissement depense inversion gasto"
PRICES = "price preis prix precio"
SUMS = "amount betrag montant importe monto"

NAMES = (
    "name item project id",
    "product title description label player option initiative task feature article asset "
    "projekt bezeichnung produkt artikel beschreibung massnahme gegenstand zeilenbeschriftungen "
    "nom projet produit objet libelle designation "
    "nombre proyecto producto articulo objeto descripcion",
    "type variant choice sku code key",
)

KNAPSACK = Vocabulary(
    {
        "profit": (
            PROFIT,
            "points",
            OTHER_PROFITS,
            f"{PRICES} priority importance rating p v",
            "votes stimmen voix votos",
        ),
        "weight": (
            WEIGHT,
            "bytes salary",
            OTHER_WEIGHTS,
            f"{PRICES} {SUMS} budget presupuesto time kg w",
        ),
        "count": (
            "count quantity quantities qty copies",
            "anzahl menge stuckzahl stueckzahl quantite cantidad",
            "stock available availability units inventory supply bestand",
        ),
        "name": NAMES,
        "required": ("",),  # only an option names it
    }
)
ANY_PROBLEM = Vocabulary(
    KNAPSACK.tiers
    | {
        "profit": (PROFIT, "points loss", *KNAPSACK.tiers["profit"][2:]),
        "group": (
            "group",
            "layer tensor category position",
            "gruppe kategorie schicht groupe categorie couche grupo categoria posicion capa",
        ),
    }
)
GREATEST_CHOICE = ANY_PROBLEM._replace(needs_groups=True)
# Here a cost is the value if another column can be the weight and none the value.
LEAST_CHOICE = Vocabulary(
    ANY_PROBLEM.tiers
    | {
        "profit": (PROFIT, "points loss", f"error {OTHER_PROFITS}", f"cost {PRICES} {COSTS}"),
        "weight": ("weight size", "bytes salary", f"cost {OTHER_WEIGHTS}", f"{PRICES} {SUMS}"),
    },
    needs_groups=True,
)
COVER = Vocabulary(
    KNAPSACK.tiers
    | {
        "profit": ("cost price", f"{COSTS} {PRICES}", PROFIT),
        "weight": ("size weight amount", f"{AMOUNTS} {SUMS} bytes", PROFIT, OTHER_PROFITS),
    }
)
LEDGER = Vocabulary(
    dict.fromkeys(("profit", "weight"), ("amount", f"{SUMS} total value cost {PRICES}"))
    | {"count": ("",), "name": ("invoice reference ref name id no number nr", *NAMES)},
    is_list=True,
)

# A row or key with one of these words may give the capacity, unless it has one of the next.
CAPACITIES = "budget limit capacity kapazitat kapazitaet capacite capacidad presupuesto"
FAINT_CAPACITIES = "available cap ceiling envelope enveloppe verfugbar disponible"
FIGURES = "selected chosen funded used spent committed allocated remaining unused ausgewahlt"
NO_CAPACITIES = (
    f"{FIGURES} remainder left slack balance difference variance rest restbudget restant "
    "verbleibendes over under last prior min minimum code id number version line centre center"
)
YES, NO = "yes y true x ja j wahr oui vrai si sí verdadero ✓ ✔", "no n false - nein falsch non faux"
ANSWERS = dict.fromkeys(YES.split(), "1") | dict.fromkeys(NO.split(), "0")
IDENTIFIERS = "id no nr n number index rank row item project name key #"
# Words that may stand beside a role's word without changing its meaning.
QUALIFIERS = (
    "total unit net gross expected estimated estimate est annual yearly projected planned "
    "required needed forecast actual each max maximum sum "
    "gesamt summe netto brutto totale unitaire estime estimee attendu attendue annuel prevu somme "
    "unitario estimado esperado anual neto previsto suma"
)
SCALES = {
    3: "k tsd 000 000s 1000 1000s thousand thousands",
    6: "m mm mn mio million millions",
    9: "b bn mrd billion billions",
    -2: "% percent",
}
UNITS = (
    f"{SCALES[3]} {SCALES[6]} bn mrd teur keur meur kusd musd usd eur euro gbp chf dollar "
    "kg kilogram g gram t tonne lb litre liter h kb mb gb in en fy"
)
# What a pivot table puts before a heading.
PIVOT = (
    r"(?:sum|total|average|max|min) of|(?:summe|mittelwert) von|(?:somme|moyenne|suma|promedio) de"
    r"|(?:number of|nombre de|n[uú]mero de)(?= vo)"
)
# German joins a qualifier to its noun, as in Gesamtkosten.
COMPOUND_ENDS = ("kosten", "nutzen", "gewicht", "gewinn", "wert", "ertrag", "preis", "aufwand")
