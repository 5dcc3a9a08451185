"""Whether LqgOpt reaches √T regret: a figure and a few sentences, from the report's data."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any, TypeAlias

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...reference.numbers.digits import short
from ..text import plain
from .figures import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    VERMILION,
    drawing,
    log10,
    to_svg,
    use_decades,
)

Data: TypeAlias = Mapping[str, Any]

_LOOKS: dict[str, dict[str, Any]] = {
    "lqgopt": {"color": VERMILION, "marker": "o"},
    "lqgopt:oracle": {"color": PURPLE, "marker": "s"},
    "ce": {"color": GREEN, "marker": "^"},
    "dither": {"color": BLUE, "marker": "D"},
    "commit:2/3": {"color": ORANGE, "linestyle": "--"},
    "commit": {"color": GREY, "linestyle": "--"},
}


def regret_sentence(document: Data) -> str | None:
    """The answer, as plain text. None if the audit did not include the study."""
    study = _data(document, "regret study")
    if study is None:
        return None
    return " ".join(filter(None, [_as_printed(study), *_measured(study), _full(document)]))


def measured_sentence(document: Data) -> str | None:
    """The measured rates alone."""
    study = _data(document, "regret study")
    return " ".join(_measured(study)) if study else None


def warm_up_sentence(document: Data) -> str | None:
    """The warm-up that the theorem asks for, beside the ones that do best."""
    study = _data(document, "regret study")
    if study is None:
        return None
    floor = study["paper"]["T_w_floor"]
    asked = "an infinite warm-up" if floor == "inf" else f"at least {_decade(floor)} warm-up steps"
    names = {"dither": "dither", "lqgopt": "LqgOpt with the radii of Theorem 3.3"}
    enough = (f"{short(s['suffices'])} for {names[s['policy']]}" for s in study["sweeps"])
    return (
        f"At T = {short(study['T'])} the theorem asks for {asked}. Of the warm-ups tried, the "
        f"shortest that comes within a factor 2 of the policy's best is {', and '.join(enough)}."
    )


def regret_curves(document: Data) -> list[Data]:
    """Each policy's curve and fitted exponent."""
    study = _data(document, "regret study")
    return list(study["curves"]) if study else []


def regret_figure(document: Data) -> str | None:
    """Regret against T and against the warm-up, as SVG. None if the audit had no study."""
    study = _data(document, "regret study")
    if study is None:
        return None
    with drawing():
        return to_svg(draw_study(study), "regret")


def draw_study(study: Data) -> Figure:
    figure = Figure(figsize=(10, 5.2), layout="constrained")
    growth, sweep = figure.subplots(1, 2, width_ratios=(3, 2))
    _draw_growth(growth, study)
    _draw_sweep(sweep, study)
    for axes in (growth, sweep):
        use_decades(axes)
        axes.grid(alpha=0.25)
        axes.set_ylabel("expected regret")
    figure.legend(*growth.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    figure.suptitle(f"{plain(study['system'])[:40]}: asymptotic engine, an approximation", size=10)
    return figure


def _draw_growth(axes: Axes, study: Data) -> None:
    first = min(curve["decades"][0] for curve in study["curves"])
    last = max(curve["decades"][-1] for curve in study["curves"])
    if _outlasts(study):
        ends, cost = [first, log10(study["T"])], log10(study["paper"]["cost_per_step"])
        label = "LqgOpt, the paper's warm-up (exact)"
        axes.plot(ends, [x + cost for x in ends], color="black", linewidth=1.6, label=label)
    for curve in study["curves"]:
        look, decades = _LOOKS[curve["policy"]], curve["decades"]
        low, median, high = (
            list(map(log10, curve["quantiles"][level])) for level in ("low", "median", "high")
        )
        label = curve["label"].replace("^{2/3}", "^(2/3)")
        axes.plot(decades, median, label=label, linewidth=1.3, markersize=3, markevery=2, **look)
        axes.fill_between(decades, low, high, color=look["color"], alpha=0.18, linewidth=0)
    axes.plot([first, last], [first / 2, last / 2], ":", color="black", linewidth=1, label="√T")
    axes.set_xlabel("horizon T")
    axes.set_title("Median of the runs, with the 10% and 90% quantiles", size=9, loc="left")


def _draw_sweep(axes: Axes, study: Data) -> None:
    for sweep in study["sweeps"]:
        regrets, look = list(map(log10, sweep["regret"])), _LOOKS[sweep["policy"]]
        label = "LqgOpt" if sweep["policy"] == "lqgopt" else "with dither"
        axes.plot(sweep["decades"], regrets, label=label, linewidth=1.3, markersize=4, **look)
    axes.legend(loc="best")
    floor = study["paper"]["T_w_floor"]
    asked = "is infinite" if floor == "inf" else f"is at least {_decade(floor)}"
    axes.set_xlabel("warm-up steps")
    axes.set_title(f"At T = {short(study['T'])}; the paper's warm-up {asked}", size=9, loc="left")


def _data(document: Data, kind: str) -> Data | None:
    found = (e.get("data") for claim in document["claims"] for e in claim["evidence"])
    return next((data for data in found if data and data.get("kind") == kind), None)


def _outlasts(study: Data) -> bool:
    """Whether the paper's warm-up is longer than the study's horizon."""
    return Decimal(study["paper"]["T_w_floor"]) > Decimal(study["T"])


def _as_printed(study: Data) -> str:
    exponent, system = study["paper"]["exponent"], plain(study["system"]) or "this system"
    if exponent is None:
        return f"The theorem does not apply to {system}, so it gives no finite warm-up."
    grows = f"on {system} the paper's warm-up grows at least like T^{{{short(exponent, 2)}}}"
    grows += ", up to logarithms"
    if Decimal(exponent) > 1:
        return f"Not as printed: {grows}, so it outlasts the horizon and regret is linear."
    if Decimal(exponent) > Decimal("0.5"):
        return f"Not as printed: {grows}, and alone costs more than √T."
    return f"It may: {grows}, which does not rule out √T."


def _measured(study: Data) -> Iterator[str]:
    curves = {curve["policy"]: curve for curve in study["curves"]}
    subjects = {
        "lqgopt": "With a short warm-up in place of the paper's, LqgOpt's expected regret",
        "lqgopt:oracle": "With a long fixed warm-up, and confidence sets sized from the true plant "
        "as no learner could, it",
        "dither": "That of certainty equivalence with dither",
    }
    if "lqgopt" not in curves:
        yield "LqgOpt itself was not run on this system."
        subjects["dither"] = "The expected regret of certainty equivalence with dither"
    for policy, subject in subjects.items():
        if curve := curves.get(policy):
            low, high = map(_exponent, curve["interval"])
            like = f"like {curve['rate']}" if curve["rate"] else "at a rate that is not settled"
            size = Decimal(curve["quantiles"]["median"][-1]) / 10 ** (
                Decimal(curve["decades"][-1]) / 2
            )
            at_end = f", and ends at {short(size, 1)}·√T" * (curve["rate"] == "√T")
            yield (
                f"{subject} grows {like} up to T = 1e{curve['decades'][-1]} (exponent "
                f"{_exponent(curve['exponent'])}, 95% interval {low} to {high}){at_end}."
            )
    doubt = "" if study["calibrated"] else ", and on this system the fit missed a known rate"
    yield f"These exponents come from an approximate engine and prove nothing{doubt}."


def _full(document: Data) -> str | None:
    full = _data(document, "full warm-up")
    if full is None:
        return None
    root = Decimal(full["T"]).sqrt()
    total, after = (short(Decimal(full[k]) / root, 1) for k in ("regret", "adaptive_regret"))
    return (
        f"On {plain(full['system']) or 'this system'}, where the paper's own warm-up of "
        f"{short(full['T_w'], 2)} steps fits in T = {short(full['T'])}, that engine puts the "
        f"regret at {total}·√T, of which {after}·√T comes after the warm-up."
    )


def _exponent(text: str) -> str:
    return f"{float(text):.2f}".replace("inf", "∞")


def _decade(floor: str) -> str:
    """A lower bound, rounded down to a power of ten."""
    return f"1e{Decimal(floor).adjusted()}"
