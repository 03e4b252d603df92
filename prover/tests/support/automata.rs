//! Small automata, written as loops.

use dlcert_formats::parse_formula;
use dlcheck::syntax::Formula;

pub const TANK: &str = "?q=0; {x'=1, y'=1 & y<=10} ++ ?q=0 & y=10; x:=0; q:=1;
    ++ ?q=1; {x'=1, y'=1 & x<=2} ++ ?q=1 & x=2; q:=2;
    ++ ?q=2; {x'=1, y'=-2 & y>=5} ++ ?q=2 & y=5; x:=0; q:=3;
    ++ ?q=3; {x'=1, y'=-2 & x<=2} ++ ?q=3 & x=2; q:=0;";
const BALL: &str = "?q=0; {h'=v, v'=-g & h>=0} ++ ?q=0; ?h=0; v:=-c*v;";
const SPRING: &str = "?q=0; {x'=v, v'=2-2*x-v}";
const SADDLE: &str = "?q=0; {x'=-x+2*y, y'=x-y-5}";

/// The start, the body of the loop, a true property, and a false one close to it.
pub const AUTOMATA: &[[&str; 4]] = &[
    ["q=0 & 1<=y & y<=12", TANK, "1<=y & y<=12", "y<12"],
    ["q=0 & h=10 & v=0 & g=9.81 & c=0.5", BALL, "h<=10", "h<10"],
    ["q=0 & x=3 & v=0", SPRING, "x<=4", "x>=0.5"],
    ["q=0 & x=0 & y=0", SADDLE, "x<=0", "x>=0"],
    ["q=0 & x=1", "?q=0; {x'=-x} ++ ?q=0; ?x<=0; q:=1;", "q=0", "x>0.001"],
    ["q=0 & x=0 & y=0", "?q=0; u:=*; ?2<=u & u<=3; {x'=u, y'=1 & y<=2}", "x<=6", "x<6"],
    ["q=0 & x=0", "?q=0; x:=x/2+1;", "x<2", "x<1.99"],
    ["q=0 & x=0 & t=0", "?q=0; {x'=2-x, t'=1 & t<=0.5}", "x<=1", "x<=0.7"],
    ["q=0 & x=0", "{?q=0; ?x=1; q:=1; ++ ?q=1; q:=0; ++ ?true;} {x'=1-2*q & x<=1}", "x<=1", "x>=0"],
    [
        "q=0 & a=1 & x=0",
        "?q=0; {x'=a, a'=0 & x*a<=3} ++ ?q=0; a:=-1; ++ ?q=0; a:=1;",
        "-3<=x & x<=3",
        "x<3",
    ],
];

pub fn safety(start: &str, body: &str, property: &str) -> Formula {
    parse_formula(&format!("{start} -> [{{{body}}}*]({property})")).unwrap()
}
