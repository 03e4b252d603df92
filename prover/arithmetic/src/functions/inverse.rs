//! The laws of `arctan` and `arcsin`, which reduce to `sin` and `cos`.

use super::recipe::{Recipe, law, spelling};
use super::waves::Wave::{self, PiPositive, Turn};
use dlcheck::syntax::Builtin::{self, Arctan};

/// A law with a function is one of `arctan` or of `arcsin`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Inverse {
    AtZero(Builtin),
    OfNegative(Builtin),
    Mirror(Builtin),
    /// What `sin` and `cos` make of it.
    Undone(Builtin),
    BelowQuarter(Builtin),
    Range(Builtin),
    TanOfArctan,
    CosOfArctan,
    WavesOfArcsin,
    ArctanAtOne,
    ArctanSlope,
    ArctanGrowth,
    ArctanRises,
}

impl Inverse {
    pub fn recipe(self) -> Recipe {
        use Inverse::*;
        // The statement about the function `#`, where that is known.
        let about = |f: Builtin, claim: &str| {
            let domain = if f == Arctan { "" } else { "x^2<1 -> " };
            law(format!("{domain}{}", claim.replace('#', &spelling(f))))
        };
        match self {
            AtZero(f) => law(format!("x=0 -> {}(x)=0", spelling(f))),
            OfNegative(f) => about(f, "#(x)+#(-x)=0").along("x", "0", "0"),
            Mirror(f) => about(f, "(x+y=0 -> #(x)+#(y)=0)").by(OfNegative(f), "x"),
            Undone(Arctan) => about(Arctan, "sin(#(x))=x*cos(#(x)) & cos(#(x))>0")
                .by(TanOfArctan, "x")
                .by(CosOfArctan, "x"),
            Undone(f) => about(f, "sin(#(x))=x & cos(#(x))>0").by(WavesOfArcsin, "x"),
            // The gap to `pi/2` is never zero, so it may divide its own derivative.
            BelowQuarter(f) => {
                let slope = if f == Arctan { "1/(1+x^2)" } else { "1/(1-x^2)^(1/2)" };
                let value = format!("{}(x)", spelling(f));
                about(f, "#(x)<pi/2")
                    .by(PiPositive, "")
                    .along("x", "0", &format!("-({slope})/(pi/2-{value})"))
                    .during(Undone(f), "x")
                    .during(Turn(1), &value)
            }
            Range(f) => about(f, "-pi/2<#(x) & #(x)<pi/2")
                .by(BelowQuarter(f), "x")
                .by(BelowQuarter(f), "-x")
                .by(OfNegative(f), "x"),
            TanOfArctan => about(Arctan, "sin(#(x))=x*cos(#(x))").along("x", "0", "x/(1+x^2)"),
            CosOfArctan => {
                law("cos(arctan(x))>0").along("x", "0", "-x/(1+x^2)").during(TanOfArctan, "x")
            }
            WavesOfArcsin => {
                law("x^2<1 -> (sin(arcsin(x))-x)^2+(cos(arcsin(x))-(1-x^2)^(1/2))^2<=0")
                    .along("x", "0", "0")
            }
            ArctanAtOne => law("x=1 -> arctan(x)=pi/4")
                .by(Undone(Arctan), "x")
                .by(Range(Arctan), "x")
                .by(Wave::Shift(1), "-pi/4,pi/4")
                .by(Wave::Mirror, "pi/4,-pi/4")
                .by(Wave::TanRises, "arctan(x),pi/4")
                .by(Wave::TanRises, "pi/4,arctan(x)"),
            ArctanSlope => law("x<=y -> arctan(y)-arctan(x)<=y-x").along("y", "x", "0"),
            ArctanGrowth => law("x<=y & x^2<=z & y^2<=z -> (arctan(y)-arctan(x))*(1+z)>=y-x")
                .along("y", "x", "0"),
            ArctanRises => law("x<y -> arctan(x)<arctan(y)").by(ArctanGrowth, "x,y,x^2+y^2"),
        }
    }
}
