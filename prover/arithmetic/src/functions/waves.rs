//! The laws of `sin`, `cos` and `pi`. A number in a law about `pi` counts quarter turns.

use super::laws::series;
use super::recipe::{Recipe, law, spelling};
use dlcheck::syntax::Builtin::{self, Cos, Sin};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Wave {
    AtZero(Builtin),
    Circle,
    Range(Builtin),
    OfNegative,
    Mirror,
    OfSum,
    Sum,
    /// The Taylor polynomial of this degree is a bound right of zero: of `sin` if odd, else of `cos`.
    Ahead(u32),
    /// The same left of zero for `sin`, and everywhere for `cos`.
    Behind(u32),
    Slope(Builtin),
    Tangent(Builtin),
    PiPositive,
    PiRoughly,
    Quarter,
    /// The angle at which the function is a half.
    Half(Builtin),
    Shift(i32),
    /// The values at a multiple of `pi/2`.
    Turn(i32),
    /// For half a turn from here, the function that starts at zero keeps its sign.
    Arch(i32),
    /// For half a turn from here, the other function is strictly monotone.
    Flank(i32),
    TanRises,
}

/// `sin(x + turns*pi/2)`, given how `sin(x)` and `cos(x)` are written.
fn turned(turns: i32, sin: &str, cos: &str) -> String {
    let sign = if turns.rem_euclid(4) < 2 { "" } else { "-" };
    format!("{sign}{}", if turns % 2 == 0 { sin } else { cos })
}

/// The function that the Taylor polynomial of this degree bounds, and whether from above.
fn taylor(degree: u32) -> (&'static str, bool, String) {
    let sign = |n: u32| [1, 1, -1, -1][n as usize % 4] * i32::from(n % 2 == degree % 2);
    (if degree % 2 == 1 { "sin" } else { "cos" }, degree % 4 < 2, series(degree, sign))
}

impl Wave {
    pub fn recipe(self) -> Recipe {
        use Wave::*;
        let bound = |is_above| if is_above { "<=" } else { ">=" };
        let other = |f| if f == Sin { Cos } else { Sin };
        match self {
            AtZero(f) => law(format!("x=0 -> {}(x)={}", spelling(f), u8::from(f == Cos))),
            Circle => law("sin(x)^2+cos(x)^2=1").along("x", "0", "0"),
            Range(f) => law(format!("-1<={0}(x) & {0}(x)<=1", spelling(f))).by(Circle, "x"),
            OfNegative => law("(sin(-x)+sin(x))^2+(cos(-x)-cos(x))^2<=0").along("x", "0", "0"),
            Mirror => law("x+y=0 -> sin(y)=-sin(x) & cos(y)=cos(x)").by(OfNegative, "x"),
            OfSum => law(
                "(sin(x+y)-sin(x)*cos(y)-cos(x)*sin(y))^2+(cos(x+y)-cos(x)*cos(y)+sin(x)*sin(y))^2<=0",
            )
            .along("y", "0", "0"),
            Sum => law(
                "z=x+y -> sin(z)=sin(x)*cos(y)+cos(x)*sin(y) & cos(z)=cos(x)*cos(y)-sin(x)*sin(y)",
            )
            .by(OfSum, "x,y"),
            Ahead(0) => law("x>=0 -> cos(x)<=1").by(Circle, "x"),
            Ahead(n) => {
                let (f, is_above, sum) = taylor(n);
                let statement = format!("x>=0 -> {f}(x){}{sum}", bound(is_above));
                law(statement).along("x", "0", "0").during(Ahead(n - 1), "x")
            }
            Behind(n) => {
                let (f, is_above, sum) = taylor(n);
                let recipe = match n % 2 {
                    1 => law(format!("x<=0 -> {f}(x){}{sum}", bound(!is_above))),
                    _ => law(format!("{f}(x){}{sum}", bound(is_above))).by(Ahead(n), "x"),
                };
                recipe.by(Ahead(n), "-x").by(Mirror, "x,-x")
            }
            Slope(f) => law(format!("x<=y -> {0}(y)-{0}(x)<=y-x & {0}(x)-{0}(y)<=y-x", spelling(f)))
                .along("y", "x", "0")
                .during(Range(other(f)), "y"),
            Tangent(f) => {
                let slope = if f == Sin { "cos(x)" } else { "(-sin(x))" };
                let gap = format!("{0}(y)-{0}(x)-{slope}*(y-x)", spelling(f));
                law(format!("{gap}<=(y-x)^2/2 & {gap}>=-(y-x)^2/2"))
                    .along("y", "x", "0")
                    .during(Slope(other(f)), "x,y")
                    .during(Slope(other(f)), "y,x")
            }
            PiPositive => law("pi>0").defining("pi"),
            Quarter => law("sin(pi/2)=1 & cos(pi/2)=0")
                .defining("pi")
                .by(Arch(0), "pi/2")
                .by(Sum, "pi/2,pi/2,pi")
                .by(Circle, "pi/2"),
            PiRoughly => law("3<pi & pi<16/5")
                .defining("pi")
                .by(Ahead(7), "pi")
                .by(Ahead(9), "16/5")
                .by(Arch(0), "16/5"),
            Half(Sin) => law("x=pi/6 -> sin(x)=1/2")
                .by(PiPositive, "")
                .by(Sum, "x,x,2*x")
                .by(Mirror, "x,-x")
                .by(Shift(1), "-x,2*x")
                .by(Arch(-1), "x"),
            Half(_) => law("x=pi/3 -> cos(x)=1/2")
                .by(Half(Sin), "x/2")
                .by(Mirror, "x/2,-x/2")
                .by(Shift(1), "-x/2,x"),
            Shift(k) => {
                let [sin, cos] = [k, k + 1].map(|turns| turned(turns, "sin(x)", "cos(x)"));
                let recipe = law(format!("y=x+({k})*pi/2 -> sin(y)={sin} & cos(y)={cos}"));
                let halfway = format!("x+({})*pi/2", k / 2);
                match k {
                    ..0 => recipe.by(Shift(-k), "y,x"),
                    0 => recipe,
                    1 => recipe.by(Sum, "x,pi/2,y").by(Quarter, ""),
                    _ => recipe
                        .by(Shift(k / 2), format!("x,{halfway}"))
                        .by(Shift(k - k / 2), format!("{halfway},y")),
                }
            }
            Turn(k) => {
                let [sin, cos] = [k, k + 1].map(|turns| turned(turns, "0", "1"));
                law(format!("x=({k})*pi/2 -> sin(x)={sin} & cos(x)={cos}")).by(Shift(k), "0,x")
            }
            Arch(0) => law("0<x & x<pi -> sin(x)>0").defining("pi"),
            Arch(k) => {
                let (wave, back) = (turned(-k, "sin(x)", "cos(x)"), format!("x-({k})*pi/2"));
                law(format!("({k})*pi/2<x & x<({})*pi/2 -> {wave}>0", k + 2))
                    .by(Shift(k), format!("{back},x"))
                    .by(Arch(0), back)
            }
            Flank(0) => law("0<=x & x<y & y<=pi -> cos(x)>cos(y)")
                .by(Sum, "(x+y)/2,(y-x)/2,y")
                .by(Sum, "(x+y)/2,(x-y)/2,x")
                .by(Mirror, "(y-x)/2,(x-y)/2")
                .by(Arch(0), "(x+y)/2")
                .by(Arch(0), "(y-x)/2"),
            Flank(k) => {
                let wave = |x| turned(1 - k, &format!("sin({x})"), &format!("cos({x})"));
                let [x, y] = ["x", "y"].map(|x| format!("{x}-({k})*pi/2"));
                let range = format!("({k})*pi/2<=x & x<y & y<=({})*pi/2", k + 2);
                law(format!("{range} -> {}>{}", wave("x"), wave("y")))
                    .by(Shift(k), format!("{x},x"))
                    .by(Shift(k), format!("{y},y"))
                    .by(Flank(0), format!("{x},{y}"))
            }
            TanRises => law("x<y & y<x+pi -> sin(x)*cos(y)<sin(y)*cos(x)")
                .by(Sum, "y,-x,y-x")
                .by(Mirror, "x,-x")
                .by(Arch(0), "y-x"),
        }
    }
}
