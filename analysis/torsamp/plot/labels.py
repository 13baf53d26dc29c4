"""What figures call things: physical names and units in place of keys and columns."""

from __future__ import annotations

from ..description import Description

ESTIMATORS = {"torque_internal": "internal torque", "force_torque": "force and torque"}

ORDERS = {"cos1": r"\cos\varphi", "sin1": r"\sin\varphi", "cos2": r"\cos 2\varphi",
          "sin2": r"\sin 2\varphi", "cos4": r"\cos 4\varphi", "sin4": r"\sin 4\varphi",
          "cos6": r"\cos 6\varphi", "sin6": r"\sin 6\varphi",
          "p1": "P_1", "p2": "P_2", "p4": "P_4", "instant_order": "S"}

# By the last part of a key or by column: a name, a symbol, and the powers of ε and σ in its unit.
# A power of "d" is minus the dimensions.
QUANTITIES: dict[str, tuple[str, str, int, int | str]] = {
    "temperature": ("temperature", r"k_\mathrm{B}T", 1, 0),
    "density": ("density", r"\rho", 0, "d"),
    "pressure": ("pressure", "P", 1, "d"),
    "energy": ("energy", "U/N", 1, 0),
    "instant_order": ("order", "S", 0, 0),
    "particles": ("particles", "N", 0, 0),
    "field": ("field", r"V_\mathrm{ext}", 1, 0),
    "time-step": ("time step", r"\delta t", 0, 0),
    "elongation": ("elongation", r"\kappa", 0, 0),
    "length": ("length", "L", 0, 1),
    "width": ("width", "D", 0, 1),
    "diameter": ("diameter", "D", 0, 1),
    "position": ("height", "z", 0, 1),
}


def literal(text: str) -> str:
    """A user's text, such that Matplotlib sees no formula in it."""
    return "".join(c if c.isprintable() else "?" for c in text).replace("$", r"\$")


def estimator(name: str) -> str:
    return ESTIMATORS.get(name, name)


def is_unit(description: Description, parameter: str) -> bool:
    """Whether the model's sigma or epsilon is 1, so that numbers are multiples of it."""
    physics = description.physics
    model = physics.get("system.model", "")
    return (physics.get("units", "lj") == "lj" and not description.cages
            and float(physics.get(f"{model}.{parameter}", 1)) == 1)


def energy_unit(description: Description) -> str:
    named = {"real": "kcal/mol", "metal": "eV", "gromacs": "kJ/mol"}
    return r"$\epsilon$" if is_unit(description, "epsilon") else named.get(
        description.physics.get("units", ""), "energy unit")


def _short(key: str) -> str:
    return key.rpartition(".")[2]


def symbol(key: str) -> str:
    """What stands before the value in a legend."""
    known = QUANTITIES.get(_short(key))
    return f"${known[1]}$" if known else literal(_short(key).replace("-", " "))


def unit(key: str, description: Description) -> str:
    """In TeX; empty for a pure number, and where the user chose other units."""
    _, _, energy, length = QUANTITIES.get(_short(key), ("", "", 0, 0))
    length = -description.dimensions if length == "d" else length
    if any(power and not is_unit(description, name)
           for power, name in ((energy, "epsilon"), (length, "sigma"))):
        return ""
    return r"\epsilon" * energy + {0: "", 1: r"\sigma"}.get(int(length), rf"\sigma^{{{length}}}")


def quantity(key: str, description: Description) -> str:
    """The label of an axis."""
    if _short(key) not in QUANTITIES:
        return literal(key.replace(".", " ").replace("-", " ").replace("_", " "))
    name, letter, _, _ = QUANTITIES[_short(key)]
    letter = height(description) if key == "position" else letter
    found = unit(key, description)
    return f"{name} ${letter}$" + f"  (${found}$)" * bool(found)


def height(description: Description) -> str:
    return "y" if description.dimensions == 2 else "z"


def angle_symbol(description: Description) -> str:
    return r"\varphi" if description.dimensions == 2 else r"\theta"


def angle(description: Description) -> str:
    about = "angle to the director " if description.director_fold else ""
    return f"{about}${angle_symbol(description)}$"


def frame_remark(description: Description) -> str:
    """For a caption."""
    kind = {4: "fourfold ", 6: "sixfold "}.get(description.director_fold, "")
    return (f" Each particle is measured about the {kind}director of all the others."
            if description.director_fold else "")


def mirror_remark(symmetrize: bool) -> str:
    """For a caption."""
    return " The modes that are odd about the mirror are left out." * symmetrize


def per_angle(description: Description) -> str:
    """The unit of f, and so of Δ."""
    return "rad$^{-1}$" if description.dimensions == 2 else "sr$^{-1}$"


def f(description: Description) -> str:
    return rf"$f\,({angle_symbol(description)})$  ({per_angle(description)})"


def delta(description: Description) -> str:
    return rf"error $\Delta$  ({per_angle(description)})"


def followed(description: Description) -> str:
    """The estimate whose Δ `status` shows and `--target-error` follows."""
    return "force_torque on the finest joint grid" if description.layers else "torque profile"


def time_unit(description: Description) -> str:
    return r"$\tau$" if description.time_unit == "tau" else literal(description.time_unit)


def time(description: Description) -> str:
    return f"sampling time $t$  ({time_unit(description)})"


def tex_number(value: float) -> str:
    if 0.01 <= value < 10_000 and value != 1000:
        return f"{value:.4g}"
    mantissa, exponent = f"{value:.2e}".split("e")
    power = f"10^{{{int(exponent)}}}"
    return power if float(mantissa) == 1 else rf"{float(mantissa):g}{{\times}}{power}"


def duration(length: float, description: Description) -> str:
    return f"${tex_number(length)}$ {time_unit(description)}"
