//! The laws of `exp`, and of `ln`, powers and `tanh`, which reduce to it.

use super::laws::series;
use super::recipe::{Recipe, law};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Exponential {
    AtZero,
    Positive,
    OfSum,
    Sum,
    Mirror,
    /// The Taylor polynomial of this degree lies below.
    Floor(u32),
    /// That of this even degree lies above, left of zero.
    CeilingBehind(u32),
    /// The inverse of the floor of this odd degree at `-x` lies above.
    Ceiling(u32),
    Tangent,
    Chord,
    Rises,
    OfLn,
    LnAtOne,
    LnProduct,
    LnMirror,
    LnRises,
    LnTangent,
    Power,
    TanhAtZero,
    TanhSquare,
    TanhRange,
    TanhByExp,
    TanhOfNegative,
    TanhMirror,
    TanhSlope,
    TanhRises,
}

impl Exponential {
    pub fn recipe(self) -> Recipe {
        use Exponential::*;
        let taylor = |degree| series(degree, |_| 1);
        match self {
            AtZero => law("x=0 -> exp(x)=1"),
            Positive => law("exp(x)>0").along("x", "0", "1"),
            OfSum => law("exp(x+y)=exp(x)*exp(y)").along("y", "0", "1"),
            Sum => law("z=x+y -> exp(z)=exp(x)*exp(y)").by(OfSum, "x,y"),
            Mirror => law("x+y=0 -> exp(x)*exp(y)=1").by(Sum, "x,y,0"),
            Floor(n) if n % 2 == 1 => law(format!("exp(x)>={}", taylor(n))).along("x", "0", "1"),
            Floor(n) => law(format!("x>=0 -> exp(x)>={}", taylor(n))).along("x", "0", "1"),
            CeilingBehind(n) => law(format!("x<=0 -> exp(x)<={}", taylor(n))).along("x", "0", "1"),
            Ceiling(n) => {
                let mirrored = series(n, |k| if k % 2 == 0 { 1 } else { -1 });
                law(format!("exp(x)*{mirrored}<=1")).along("x", "0", "0").during(Positive, "x")
            }
            Tangent => law("exp(y)>=exp(x)*(1+y-x)").along("y", "x", "1").during(Positive, "x"),
            Chord => law("x<=y & y<=z -> exp(y)*(z-x)<=exp(x)*(z-y)+exp(z)*(y-x)")
                .by(Tangent, "y,x")
                .by(Tangent, "y,z"),
            Rises => law("x<y -> exp(x)<exp(y)").by(Tangent, "x,y").by(Positive, "x"),
            OfLn => law("x>0 -> exp(ln(x))=x").defining("ln(x)"),
            LnAtOne => law("x=1 -> ln(x)=0")
                .defining("exp(0)")
                .by(OfLn, "x")
                .by(Rises, "ln(x),0")
                .by(Rises, "0,ln(x)"),
            LnProduct => law("x>0 & y>0 & z=x*y -> ln(z)=ln(x)+ln(y)")
                .defining("ln(x)")
                .defining("ln(y)")
                .defining("ln(z)")
                .by(OfSum, "ln(x),ln(y)")
                .by(Rises, "ln(z),ln(x)+ln(y)")
                .by(Rises, "ln(x)+ln(y),ln(z)"),
            LnMirror => law("x>0 & x*y=1 -> ln(x)+ln(y)=0").by(LnProduct, "x,y,1").by(LnAtOne, "1"),
            LnRises => law("0<x & x<y -> ln(x)<ln(y)")
                .by(OfLn, "x")
                .by(OfLn, "y")
                .by(Tangent, "ln(y),ln(x)"),
            LnTangent => law("x>0 & y>0 -> x*(ln(y)-ln(x))<=y-x")
                .by(OfLn, "x")
                .by(OfLn, "y")
                .by(Tangent, "ln(x),ln(y)"),
            Power => law("x>0 -> pow(x,y)=exp(y*ln(x))").defining("pow(x,y)"),
            TanhAtZero => law("x=0 -> tanh(x)=0"),
            TanhSquare => law("tanh(x)^2<1").along("x", "0", "-2*tanh(x)"),
            TanhRange => law("-1<tanh(x) & tanh(x)<1").by(TanhSquare, "x"),
            TanhByExp => law("tanh(x)*(exp(2*x)+1)=exp(2*x)-1").along("x", "0", "1-tanh(x)"),
            TanhOfNegative => law("tanh(x)+tanh(-x)=0").along("x", "0", "tanh(-x)-tanh(x)"),
            TanhMirror => law("x+y=0 -> tanh(x)+tanh(y)=0").by(TanhOfNegative, "x"),
            TanhSlope => law("x<=y -> tanh(y)-tanh(x)<=y-x").along("y", "x", "0"),
            TanhRises => law("x<y -> tanh(x)<tanh(y)")
                .by(TanhByExp, "x")
                .by(TanhByExp, "y")
                .by(Positive, "2*x")
                .by(Rises, "2*x,2*y"),
        }
    }
}
