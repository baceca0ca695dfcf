"""The imports and helpers that a formula's code needs, by the functions that need them."""

_HORNER = "c[0] x^d + c[1] x^(d-1) + ... + c[d], by Horner's rule."
_HORNER2 = "c[0] u^d + c[1] u^(d-1) v + ... + c[d] v^d, by Horner's rule."

Helpers = dict[tuple[str, ...], str]

PYTHON: Helpers = {
    ("log_gamma",): "from math import lgamma as log_gamma",
    ("beta_i",): "from scipy.special import betainc as beta_i",
    ("gamma_p",): "from scipy.special import gammainc as gamma_p",
    ("gamma_q",): "from scipy.special import gammaincc as gamma_q",
    ("horner",): f"""\
def horner(c, x):
    # {_HORNER}
    total = c[0]
    for coefficient in c[1:]:
        total = total * x + coefficient
    return total""",
    ("horner2",): f"""\
def horner2(c, u, v):
    # {_HORNER2}
    total, power = c[0], 1.0
    for coefficient in c[1:]:
        power = power * v
        total = total * u + coefficient * power
    return total""",
}


def _once(name: str, text: str) -> str:
    """Guarded, so that several formulas can share a file."""
    return f"#ifndef EXACTEIG_{name}\n#define EXACTEIG_{name}\n{text}#endif"


# The C library has no incomplete functions. Each is a continued fraction, by Lentz's method.
_C_LENTZ = """\
static inline double lentz_step(double numerator, double denominator, double *c, double *d)
{
    *d = 1.0 / (denominator + numerator * *d + 1e-300);
    *c = denominator + numerator / *c + 1e-300;
    return *c * *d;
}
"""
_C_GAMMA = """\
// x^a exp(-x) / Gamma(a). For a large a, Stirling's series keeps its logarithm from cancelling.
static inline double gamma_front(double a, double x)
{
    if (a < 30.0)
        return exp(a * log(x) - x - lgamma(a));
    double r = 1.0 / (a * a);
    double series = (1.0 / 12.0 - r * (1.0 / 360.0 - r * (1.0 / 1260.0 - r / 1680.0))) / a;
    return sqrt(a / 6.283185307179586) * exp(a * log(x / a) - (x - a) - series);
}

// The regularised incomplete gamma function, below x or above it.
static inline double gamma_part(double a, double x, int upper)
{
    double front = gamma_front(a, x);
    if (x < a + 1.0) {
        double term = 1.0 / a, sum = term;
        for (double k = 1.0; term > 1e-17 * sum; k++)
            sum += term *= x / (a + k);
        return upper ? 1.0 - front * sum : front * sum;
    }
    double value = x + 1.0 - a, c = value, d = 0.0, change = 0.0;
    for (double k = 1.0; fabs(change - 1.0) > 4e-16 && k < 1e7; k++)
        value *= change = lentz_step(k * (a - k), x + 2.0 * k + 1.0 - a, &c, &d);
    return upper ? front / value : 1.0 - front / value;
}
"""
_C_BETA = """\
// The regularised incomplete beta function.
static inline double beta_i(double a, double b, double x)
{
    if (x > (a + 1.0) / (a + b + 2.0) + 1e-9)
        return 1.0 - beta_i(b, a, 1.0 - x);
    double value = 1.0, c = 1.0, d = 0.0, change = 0.0;
    for (double k = 0.0; fabs(change - 1.0) > 4e-16 && k < 1e7; k++) {
        double s = a + 2.0 * k;
        change = lentz_step(-(a + k) * (a + b + k) * x / (s * (s + 1.0)), 1.0, &c, &d);
        change *= lentz_step((k + 1.0) * (b - k - 1.0) * x / ((s + 1.0) * (s + 2.0)), 1.0, &c, &d);
        value *= change;
    }
    return exp(a * log(x) + b * log1p(-x) + lgamma(a + b) - lgamma(a) - lgamma(b)) / (a * value);
}
"""
_C_HORNER = """\
static inline double horner(const double *c, int size, double x)
{
    double total = c[0];
    for (int k = 1; k < size; k++)
        total = total * x + c[k];
    return total;
}
"""
_C_HORNER2 = """\
static inline double horner2(const double *c, int size, double u, double v)
{
    double total = c[0], power = 1.0;
    for (int k = 1; k < size; k++) {
        power *= v;
        total = total * u + c[k] * power;
    }
    return total;
}
"""
C: Helpers = {
    ("pi",): "#ifndef PI\n#define PI 3.14159265358979323846\n#endif",
    ("gamma_p", "gamma_q", "beta_i"): _once("LENTZ", _C_LENTZ),
    ("gamma_p", "gamma_q"): _once("GAMMA", _C_GAMMA),
    ("beta_i",): _once("BETA", _C_BETA),
    ("log_gamma",): "#define log_gamma lgamma",
    ("gamma_p",): "#define gamma_p(a, x) gamma_part(a, x, 0)",
    ("gamma_q",): "#define gamma_q(a, x) gamma_part(a, x, 1)",
    ("horner",): _once("HORNER", f"// {_HORNER}\n{_C_HORNER}"),
    ("horner2",): _once("HORNER2", f"// {_HORNER2}\n{_C_HORNER2}"),
}

R: Helpers = {
    ("erf",): "erf <- function(z) sign(z) * pchisq(2 * z^2, 1)",
    ("erfc",): "erfc <- function(z) 2 * pnorm(sqrt(2) * z, lower.tail = FALSE)",
    ("log_gamma",): "log_gamma <- lgamma",
    ("gamma_p",): "gamma_p <- function(a, x) pgamma(x, a)",
    ("gamma_q",): "gamma_q <- function(a, x) pgamma(x, a, lower.tail = FALSE)",
    ("beta_i",): "beta_i <- function(a, b, x) pbeta(x, a, b)",
    ("horner",): f"""\
# {_HORNER}
horner <- function(c, x) {{
    total <- c[[1]]
    for (coefficient in c[-1]) total <- total * x + coefficient
    total
}}""",
    ("horner2",): f"""\
# {_HORNER2}
horner2 <- function(c, u, v) {{
    total <- c[[1]]
    power <- 1
    for (coefficient in c[-1]) {{
        power <- power * v
        total <- total * u + coefficient * power
    }}
    total
}}""",
}

JULIA: Helpers = {
    ("erf", "erfc", "log_gamma", "gamma_p", "gamma_q", "beta_i", "other"): "using SpecialFunctions",
    ("log_gamma",): "log_gamma(a) = loggamma(float(a))",
    ("gamma_p",): "gamma_p(a, x) = gamma_inc(float(a), x)[1]",
    ("gamma_q",): "gamma_q(a, x) = gamma_inc(float(a), x)[2]",
    ("beta_i",): "beta_i(a, b, x) = beta_inc(float(a), float(b), x)[1]",
    ("horner",): f"""\
# {_HORNER}
function horner(c, x)
    total = float(c[1])
    for coefficient in c[2:end]
        total = total * x + coefficient
    end
    return total
end""",
    ("horner2",): f"""\
# {_HORNER2}
function horner2(c, u, v)
    total, power = float(c[1]), one(v)
    for coefficient in c[2:end]
        power = power * v
        total = total * u + coefficient * power
    end
    return total
end""",
}

MATLAB: Helpers = {
    ("gamma_p", "gamma_q"): """\
function value = gamma_part(a, x, tail)
    % Octave's gammainc cancels for a whole a below 19, so that moves to the next double.
    % For an a above 20000, Octave's keeps fewer than 10 digits next to x = a.
    value = gammainc(x, a + (a < 19) .* eps(a), tail);
end""",
    ("horner",): f"""\
function total = horner(c, x)
    % {_HORNER}
    total = c{{1}};
    for k = 2:numel(c)
        total = total .* x + c{{k}};
    end
end""",
    ("horner2",): f"""\
function total = horner2(c, u, v)
    % {_HORNER2}
    total = c{{1}};
    v_power = 1;
    for k = 2:numel(c)
        v_power = v_power .* v;
        total = total .* u + c{{k}} .* v_power;
    end
end""",
}
