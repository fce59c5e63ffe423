"""The worked solution of an inverse z-transform by partial fractions."""

from collections.abc import Iterator
from dataclasses import replace
from math import factorial

from course.dsp.steps import Step, Steps
from course.dsp.transforms import _polynomials as poly
from course.dsp.transforms._describing import cancellation, listing, located, times, turn
from course.dsp.transforms._forward_steps import PAIR
from course.dsp.transforms._fractions import Expansion, Fractions, Group, shares
from course.dsp.transforms._ratio import Factors, Ratio, Reduced
from course.dsp.transforms._reading import Given
from course.dsp.transforms._results import ClosedForm, Transform
from course.dsp.transforms._roots import real_factors
from course.dsp.transforms._values import ONE, Value, integer
from course.dsp.transforms._waves import Wave, precise
from course.dsp.transforms._writing import Writer, equation, index, stacked, width

_MOST_SUBSTITUTED = 4  # poles, for the cover-up to be written out in full
_DIVISIONS = {
    "divided": "The numerator's degree in $z^{-1}$ is not below the denominator's, so divide "
    "first, highest powers first, until it is. The quotient gives the direct terms.",
    "peeled": "The numerator is long, so divide from the lowest power until what remains is a "
    "delayed proper fraction. The quotient gives the direct terms.",
    "grouped": "The numerator is a few short pieces with different delays. Expand each alone, and "
    "delay its sequence afterwards.",
}


def inverse_steps(given: Given, X: Transform, expansion: Expansion, x: ClosedForm) -> Steps:
    """Return the steps from X(z) to its sequence."""
    kept = kept_factors(given, expansion)
    steps = [standard_form(given, X, kept), *fraction_steps(X, expansion, x, "X", kept)]
    if X._X.poles and not X._X.has_letters:
        steps.append(_first_samples(X, x))
    return Steps(steps, problem("Find the sequence whose z-transform is", given, X))


def problem(task: str, given: Given, X: Transform) -> str:
    """Return the statement of a problem about X(z)."""
    return f"{task}\n\n$$\nX(z) = {_as_given(given, X._writer)}, \\qquad {X.roc.latex}\n$$"


def _as_given(given: Given, writer: Writer) -> str:
    if given.lists:
        return writer.fraction(*map(writer.polynomial, given.lists))
    return given.typed if 0 < width(given.typed) < 72 else writer.ratio(given.ratio)


def over(b: poly.Polynomial, X: Reduced, delay: int = 0) -> Ratio:
    """Return a numerator over X's denominator, multiplied out."""
    return Ratio.of(b, ((X.a, 1),) if X.poles else (), delay)


def kept_factors(given: Given, expansion: Expansion) -> Factors:
    """Return the denominator's factors as given, unless a step must multiply them out."""
    factors = given.ratio.factors
    untouched = expansion.method == "proper" and not (expansion.delay or given.reduced.cancelled)
    return factors if untouched and sum(power for _, power in factors) > 1 else ()


def standard_form(given: Given, result: Transform, kept: Factors = ()) -> Step:
    """Return the step that writes X(z) in lowest terms, in powers of z^-1."""
    X, writer = result._X, result._writer
    sentence = "Write $X(z)$ in powers of $z^{-1}$, with the denominator starting at 1."
    if kept:
        sentence = "Write $X(z)$ in powers of $z^{-1}$, with each factor below starting at 1."
    standard = Ratio(X.b, kept, X.delay) if kept else over(X.b, X, X.delay)
    sides = []
    if X.cancelled:
        sentence += " " + cancellation(X.cancelled, writer)
        ratio = given.ratio
        sides.append(writer.ratio(replace(ratio, factors=((poly.tidy(ratio.a), 1),))))
    return Step(
        sentence,
        "",
        equation("X(z)", *sides, writer.ratio(standard)),
        {"b": result.b, "a": result.a},
    )


def fraction_steps(
    result: Transform,
    expansion: Expansion,
    x: ClosedForm,
    name: str,
    kept: Factors,
    *,
    one_sided: bool = False,
) -> Iterator[Step]:
    """Yield the steps from a reduced X(z), called `name`, to its sequence."""
    X, writer = result._X, result._writer
    if X.poles:
        yield from _parted(X, expansion, name, writer)
        yield _poles(result, kept)
        for k, group in enumerate(expansion.groups, 1):
            whole = expansion.method == "proper" and not group.delay
            label = name if whole else f"G_{k}" if len(expansion.groups) > 1 else "G"
            yield from _residues(X, group, label, writer)
        if not one_sided:
            yield _sides(result)
        yield from _pairs(X, expansion, writer)
    yield _answer(expansion, x)


def _parted(X: Reduced, expansion: Expansion, name: str, writer: Writer) -> Iterator[Step]:
    groups = expansion.groups
    if expansion.method == "proper" and not expansion.delay:
        return
    sentences = [_DIVISIONS[expansion.method]] if expansion.method != "proper" else []
    if expansion.delay and expansion.method != "grouped":
        shift = writer.power("z", -expansion.delay)
        sentences.insert(0, f"Set the factor ${shift}$ aside: it only shifts the sequence.")
    labels = [f"G_{k}(z)" if len(groups) > 1 else "G(z)" for k in range(1, len(groups) + 1)]
    direct = [(c, writer.power("z", -k)) for k, c in enumerate(expansion.direct, expansion.delay)]
    rest = [
        (ONE, writer.times(writer.power("z", -group.delay), label))
        for group, label in zip(groups, labels, strict=True)
    ]
    lines = [
        f"{label} = {writer.ratio(over(g.b, X))}" for g, label in zip(groups, labels, strict=True)
    ]
    shown = expansion.method == "divided" and len(expansion.direct) <= _MOST_SUBSTITUTED
    working = list(_division(X, expansion.direct, writer)) if shown else []
    yield Step(
        " ".join(sentences),
        "",
        stacked([*working, equation(f"{name}(z)", writer.terms(direct + rest)), *lines]),
        {"direct": tuple(c.expr for c in expansion.direct)},
    )


def _division(X: Reduced, quotient: poly.Polynomial, writer: Writer) -> Iterator[str]:
    """Yield each term of the quotient, and what is left once it is taken off."""
    rest, order = X.b, len(X.a) - 1
    for k, c in reversed(list(enumerate(quotient))):
        if c:
            term = writer.polynomial((c,), k)
            top = writer.polynomial(rest[-1:], k + order)
            yield f"{writer.fraction(top, writer.polynomial(X.a[-1:], order))} = {term}"
            taken = poly.delayed(poly.scale(X.a, -c), k)
            rest = poly.tidy(poly.trimmed(poly.add(rest, taken)[: k + order]))
            size = writer.bracket(term)
            yield equation(
                rf"\text{{take off }} {size} \times \text{{denominator; remainder}}",
                writer.powers(rest),
            )


def _poles(result: Transform, kept: Factors) -> Step:
    X, writer = result._X, result._writer
    places = [
        equation(f"p_{{{k}}}", writer.number(pole.value), located(pole, writer))
        + times(pole.multiplicity)
        for k, pole in enumerate(X.poles, 1)
    ]
    real = all(pole.value.is_real for pole in X.poles)
    factors = [(p.factor, p.multiplicity) for p in X.poles] if real else real_factors(X.poles)
    sentence = "Factor the denominator. Each factor $1 - p z^{-1}$ is a pole at $z = p$."
    if any(pole.value.exact is None for pole in X.poles):
        sentence += " Where a root has no simple closed form, it is given as a decimal."
    lines = listing("poles", places)
    whole = writer.product(kept) if kept else writer.polynomial(X.a)
    if sorted((len(f), k) for f, k in kept) == sorted((len(f), k) for f, k in factors):
        sentence = sentence.replace("Factor the denominator.", "The denominator is in factors.")
    elif (product := writer.product(factors)) != whole:
        lines.insert(
            0, equation(whole, product) if width(whole) < 30 else stacked([whole, f"= {product}"])
        )
    elif len(X.a) == 3:
        sentence += " Multiply the denominator by $z^2$, and use the quadratic formula."
        lines.insert(0, f"{writer.polynomial(X.a, -2)} = 0")
    return Step(sentence, "", stacked(lines), {"poles": result.poles})


def _symbol(k: int, power: int, part: Fractions) -> str:
    return f"A_{{{k},{power}}}" if part.pole.multiplicity > 1 else f"A_{{{k}}}"


def _residues(X: Reduced, group: Group, name: str, writer: Writer) -> Iterator[Step]:
    parts = list(enumerate(group.fractions, 1))
    ratios = [ratio for part in group.fractions for ratio in part.ratios()]
    values = {"residues": tuple(tuple(c.expr for c in part.residues) for part in group.fractions)}
    if len(parts) == 1 and len(group.b) == 1:
        yield Step(f"${name}(z)$ is already a fraction of the kind in the table.", values=values)
        return
    unknown = [
        (ONE, writer.fraction(_symbol(k, power, part), writer.product([(part.pole.factor, power)])))
        for k, part in parts
        for power in range(1, part.pole.multiplicity + 1)
    ]
    repeated = [(k, part) for k, part in parts if part.pole.multiplicity > 1]
    yield Step(
        "Write one fraction for each pole"
        + (", and for each power of a repeated pole." if repeated else "."),
        "",
        equation(f"{name}(z)", writer.terms(unknown)),
    )
    if simple := [(k, part) for k, part in parts if part.pole.multiplicity == 1]:
        mirrored = X.is_real and any(not part.pole.value.is_real for _, part in simple)
        yield Step(
            "For a simple pole, cover up its factor and put $z = p$ in what is left."
            + " Conjugate poles have conjugate residues." * mirrored,
            rf"A_k = \left[(1 - p_k z^{{-1}})\,{name}(z)\right]_{{z = p_k}}",
            stacked(_covered(X, group, k, part, writer) for k, part in simple),
        )
    for k, part in repeated:
        yield _repeated(X, group, k, part, name, writer)
    yield Step("Put the residues in.", "", equation(f"{name}(z)", writer.quotients(ratios)), values)


def _covered(X: Reduced, group: Group, k: int, part: Fractions, writer: Writer) -> str:
    residue, pole = writer.number(part.residues[0]), part.pole
    others = [other for other in X.poles if other is not pole]
    if len(X.poles) > _MOST_SUBSTITUTED:
        return f"A_{{{k}}} = {residue}"
    rest = writer.product([(other.factor, other.multiplicity) for other in others])
    left = writer.fraction(writer.polynomial(group.b), rest)
    sides = [rf"\left[{left}\right]_{{z = {writer.number(pole.value)}}}"]
    if all(p.value.is_rational for p in X.poles):
        at = pole.value.reciprocal
        below = [
            writer.power(writer.factor(ONE - other.value * at), other.multiplicity)
            for other in others
        ]
        top = writer.number(poly.taylor(group.b, at, 1)[0].tidy())
        lone = len(others) == 1 and others[0].multiplicity == 1
        bottom = writer.number(ONE - others[0].value * at) if lone else writer.times(*below)
        sides.append(writer.fraction(top, bottom))
    return equation(f"A_{{{k}}}", *sides, residue)


def _repeated(X: Reduced, group: Group, k: int, part: Fractions, name: str, writer: Writer) -> Step:
    m, p = part.pole.multiplicity, part.pole.value
    series = writer.terms((c, writer.power("v", i)) for i, c in enumerate(part.residues[::-1]))
    found = [
        f"{_symbol(k, power, part)} = {writer.number(part.residues[power - 1])}"
        for power in range(m, 0, -1)
    ]
    sides = [[*series, f"+ O(v^{{{m}}})"]]
    if len(X.a) - m <= _MOST_SUBSTITUTED:
        sides.insert(
            0,
            [writer.fraction(*(_in_v(q, p, drop, writer) for q, drop in ((group.b, 0), (X.a, m))))],
        )
    inverse = writer.terms([(p.reciprocal.tidy(), "(1 - v)")])[0]
    return Step(
        f"The pole $p_{{{k}}}$ has multiplicity {m}. Call its factor $v$, so that "
        f"$z^{{-1}} = {inverse}$, and expand $v^{{{m}}} {name}(z)$ in powers of $v$. The first "
        f"{m} coefficients are the residues, highest power first.",
        r"A_{k,m-i} = \frac{1}{i!}"
        rf"\left[\frac{{d^i}}{{dv^i}}\,v^m {name}(z)\right]_{{v = 0}}",
        stacked([equation(f"v^{{{m}}} {name}(z)", *sides), *listing("so", found)]),
    )


def _in_v(q: poly.Polynomial, p: Value, drop: int, writer: Writer) -> str:
    """Return q(z^-1)/v^drop, where z^-1 = (1 - v)/p."""
    shifted = poly.taylor(q, p.reciprocal, len(q))
    coefficients = poly.tidy(c / (-p) ** i for i, c in enumerate(shifted))[drop:]
    return " ".join(writer.terms((c, writer.power("v", i)) for i, c in enumerate(coefficients)))


def _sides(result: Transform) -> Step:
    ring, writer = result._ring, result._writer
    lines = [
        line
        for label, poles in (("right-sided", ring.right), ("left-sided", ring.left))
        if poles
        for line in listing(label, [located(pole, writer) for pole in poles])
    ]
    early = (
        " There is a pole at infinity too, so the sequence starts before $n = 0$: it is "
        "right-sided, but not causal."
    ) * (not ring.left and not result.causal)
    return Step(
        f"The ROC, ${result.roc.latex}$, picks each fraction's sequence. A pole that the ROC lies "
        "outside gives a right-sided term, and a pole that it lies inside gives a left-sided one."
        + early,
        "",
        stacked(lines),
        {"roc": result.roc},
    )


def _table(part: Fractions) -> str:
    sign, step = ("", "u[n]") if part.side == "right" else ("-", "u[-n-1]")
    step += rf", \quad \lvert z\rvert {'>' if part.side == 'right' else '<'} \lvert p\rvert"
    if part.pole.multiplicity == 1:
        return rf"\frac{{A}}{{1 - p z^{{-1}}}} {PAIR} {sign}A\,p^n\,{step}"
    rising = r"\frac{(n+1)(n+2)\cdots(n+m-1)}{(m-1)!}"
    return rf"\frac{{A}}{{(1 - p z^{{-1}})^m}} {PAIR} {sign}A\,{rising}\,p^n\,{step}"


def _pairs(X: Reduced, expansion: Expansion, writer: Writer) -> Iterator[Step]:
    found = [share for group in expansion.groups for share in shares(group, X.is_real)]
    if single := [part for part, waves in found if not waves[0].frequency]:
        yield Step(
            "Read each fraction's sequence from the table."
            + " Mind the minus sign of a left-sided term." * any(p.side == "left" for p in single),
            stacked(dict.fromkeys(map(_table, single))),
            stacked(line for part in single for line in _looked_up(part, writer)),
        )
    for part, waves in found:
        if waves[0].frequency:
            yield _conjugates(part, [replace(wave, delay=0) for wave in waves], writer)


def _looked_up(part: Fractions, writer: Writer) -> Iterator[str]:
    sign = ONE if part.side == "right" else -ONE
    for k, (ratio, residue) in enumerate(zip(part.ratios(), part.residues, strict=True)):
        if residue:
            rising = "".join(f"(n+{i})" for i in range(1, k + 1))
            _, shape = writer.wave(Wave((ONE,), part.pole.value, part.side))
            size = sign * residue / integer(factorial(k))
            sequence = writer.terms([(size, writer.times(rising, shape))])
            yield equation(writer.quotients([ratio])[0], sequence, sign=PAIR)


def _polar(name: str, value: Value, size: Value, angle: Value, writer: Writer) -> str:
    polar = writer.terms([(size, turn(angle, writer) if angle else "")])
    return equation(name, writer.number(value), polar)


def _conjugates(part: Fractions, waves: list[Wave], writer: Writer) -> Step:
    sign, step = ("", "u[n]") if part.side == "right" else ("-", "u[-n-1]")
    lines = [_polar("p", part.pole.value, waves[0].base, waves[0].frequency, writer)]
    sentence = "Conjugate poles give conjugate sequences, whose sum is a real damped cosine."
    formula = (
        rf"\frac{{A}}{{1 - p z^{{-1}}}} + \frac{{A^*}}{{1 - p^* z^{{-1}}}} {PAIR} "
        rf"{sign}2\lvert A\rvert\,\lvert p\rvert^n \cos(n\angle p + \angle A)\,{step}"
    )
    A = part.residues[0]
    if part.pole.multiplicity > 1:
        sentence += " The pair is repeated, so there is one cosine for each power of $n$."
        doubled = r"c\,n^k p^n + c^* n^k (p^*)^n = 2\lvert c\rvert\,n^k \lvert p\rvert^n"
        formula = stacked([_table(part), rf"{doubled} \cos(n\angle p + \angle c)"])
        lines += _looked_up(part, writer)
    elif A.has_letters or len(waves) > 1:
        lines.append(f"A = {writer.number(A)}")
    else:
        lines.append(_polar("A", A, abs(A), A.angle(), writer))
    lines.append(equation(r"\text{the pair}", writer.sequence({}, waves), sign=PAIR))
    return Step(sentence, formula, stacked(lines))


def _answer(expansion: Expansion, x: ClosedForm) -> Step:
    sentences, formulas = [], []
    if x._impulses:
        sentences.append("Each lone power of $z$ is an impulse.")
        formulas.append(rf"z^{{-k}} {PAIR} \delta[n-k]")
    if shifts := [group.delay for group in expansion.groups if group.delay]:
        changes = [f"${x._writer.power('z', -k)}$ turns $n$ into ${index(k)}$" for k in shifts]
        sentences.append(f"The factor {', and '.join(changes)}.")
        formulas.append(rf"z^{{-k}}\,G(z) {PAIR} g[n-k]")
    worked = x._equation()
    rounded = replace(x._writer, rounded=True).sequence(x._impulses, x._waves)
    if " ".join(rounded) != x.latex:
        worked = stacked([worked, equation(f"{x._name}[n]", rounded, sign=r"\approx")])
    sentences.append(
        "Add the terms." if len(x._waves) + len(x._impulses) > 1 else "That is the sequence."
    )
    return Step(" ".join(sentences), r", \qquad ".join(formulas), worked, {x._name: str(x)})


def _first_samples(X: Transform, x: ClosedForm) -> Step:
    ring, reduced = X._ring, X._X
    if ring.left and ring.right:
        n, remark = range(-2, 3), "The formula gives these samples round $n = 0$."
    else:
        n = range(reduced.delay, reduced.delay + 4)
        if ring.left:
            n = range(-reduced.at_origin - 3, -reduced.at_origin + 1)
        order = "$z$" if ring.left else "$z^{-1}$"
        remark = f"Check: long division in rising powers of {order} must give these same samples."
    samples = x(n)
    shown = [
        f"x[{k}] = {x._writer.number(Value(None, precise(x._impulses, x._waves, k)))}" for k in n
    ]
    return Step(remark, "", stacked(listing("samples", shown)), {"n": n, "samples": samples})
