use crate::support::leaves;

#[test]
fn connectives_order_their_formulas() {
    leaves(
        r#"
        (x>0 -> y>0) | v>0 @@ orR(1); implyR(1) @@ x>0 |- v>0, y>0
        (x>0 & y>0) & v>0 -> false @@ implyR(1); andL(-1); andL(-1) @@ v>0, x>0, y>0 |- false
        x>0 & y>0 | v>0 @@ orR(1); andR(1) @@ |- x>0, v>0 ;; |- y>0, v>0
        (x>0 -> y>0) & v>0 -> a>0 @@ implyR(1); andL(-1); implyL(-1) @@ v>0 |- a>0, x>0 ;; y>0, v>0 |- a>0
        x>0 <-> y>0 @@ equivR(1) @@ x>0 |- y>0 ;; y>0 |- x>0
        (x>0 <-> y>0) -> v>0 @@ implyR(1); equivL(-1) @@ x>0 & y>0 |- v>0 ;; !(x>0) & !(y>0) |- v>0
        !x>0 @@ notR(1) @@ x>0 |-
        x>0 @@ cut("y>0") @@ y>0 |- x>0 ;; |- x>0, y>0
        x>0 | v>0 @@ orR(1); cutR("y>0", 1) @@ |- y>0, v>0 ;; |- y>0 -> x>0, v>0
        x>0 & y>0 -> v>0 | a>0 @@ prop; hideL(-1); cohideR(2) @@ |- a>0
        x>0 & y>0 -> v>0 | x>1 @@ prop; hideFactsAbout("x::nil") @@ y>0 |- v>0
        x>0 -> y>0 @@ implyR(1); implyRi @@ |- x>0 -> y>0
        x>0 & y>0 -> y>0 & v>0 @@ prop @@ x>0, y>0 |- v>0
        x+y>0 -> y+x>0 @@ implyR(1); id @@
    "#,
    );
}

#[test]
fn the_new_value_keeps_its_name() {
    leaves(
        r#"
        x>0 & \forall x x>1 -> \forall x x>2 @@ unfold @@ x_0>0, \forall x (x>1) |- x>2
        \exists x x>y & x>0 -> v>0 @@ implyR(1); andL(-1); existsL(-1) @@ x_0>0, x>y |- v>0
        \forall x x>y -> v>0 @@ implyR(1); allL("v+1", -1) @@ v+1>y |- v>0
        \forall x [{x'=1}]x>y -> v>0 @@ implyR(1); allL(-1) @@ [{x'=1}](x>y) |- v>0
        \exists x [{x'=1}]x>0 @@ existsR("1", 1) @@ x=1 |- [{x'=1}](x>0)
        \exists x [{x'=1}]x>0 @@ existsR("y", 1) @@ |- [{y'=1}](y>0)
        [v:=*;]\exists x x>v @@ existsR("v+1", 1.1) @@ |- [v:=*;](v+1>v)
        x<0 -> \exists x x>0 @@ implyR(1); existsRmon("x=1", 1) @@ x<0 |- \exists x (x=1) ;; x_0<0, x=1 |- x>0
        v>0 -> [v:=2*v;][{v'=1}]v>0 | a>0 @@ implyR(1); orR(1); assignb(1) @@ v_0>0, v=2*v_0 |- a>0, [{v'=1}](v>0)
        [?a>0;][t:=0;][{t'=1}]t>0 @@ assignb(1.1) @@ |- [?a>0;]\forall t (t=0 -> [{t'=1}](t>0))
        [?a>0;][t:=0;][{t'=1}]t>0 -> false @@ implyR(1); assignb(-1.1) @@ [?a>0;]\exists t (t=0 & [{t'=1}](t>0)) |- false
    "#,
    );
}

#[test]
fn values_go_into_later_programs() {
    leaves(
        r#"
        [a:=-b;][{v'=a}]v<=a @@ assignb(1) @@ |- [{v'=-b}](v<=-b)
        a>0 -> [a:=-b;][{v'=a}]v<=a @@ implyR(1); assignb(1); dC("v<0", 1) @@ a>0 |- [{v'=-b & true & v<0}](v<=-b) ;; a>0 |- [{v'=-b}](v<0)
        a>0 -> [a:=-b;][{v'=a}]v<=a @@ implyR(1); assignb(1); dW(1) @@ true & a>0 |- v<=-b
        a>0 -> [a:=1;][?a>v; a:=*;]a>0 @@ unfold @@ a_0>0, 1>v |- a>0
        <a:=1;><{v'=a}>v>0 @@ assignd(1) @@ |- <{v'=1}>(v>0)
        [x:=x;][{x'=1}]x>0 @@ assignb(1) @@ |- [{x'=1}](x>0)
        a=b -> [{v'=a}]v>a @@ implyR(1); allL2R(-1) @@ a=b |- [{v'=b}](v>b)
    "#,
    );
}

#[test]
fn programs_are_rewritten_in_place() {
    leaves(
        r#"
        [x:=1; ?x>0; ++ x:=*;]x>0 @@ choiceb(1); composeb(1.0); testb(1.0.1); randomb(1.1) @@ |- [x:=1;](x>0 -> x>0) & \forall x (x>0)
        <{x:=1;}*>x>0 @@ iterated(1) @@ |- x>0 | <x:=1;><{x:=1;}*>(x>0)
        [x:=1; ?x>y; ++ x:=*;]x>0 @@ chase(1) @@ |- (1>y -> 1>0) & \forall x (x>0)
        !(x>0 | y=0) @@ chase(1) @@ |- x<=0 & y!=0
        [{x:=1; ++ x:=2;} ++ x:=3;]x>0 @@ unfold @@ |- 1>0 ;; |- 3>0 ;; |- 2>0
        [x:=*;](x>0 & y>0) @@ boxAnd(1) @@ |- [x:=*;](x>0) & [x:=*;](y>0)
        <x:=*;>(x>0 | y>0) -> false @@ implyR(1); diamondOr(-1) @@ <x:=*;>(x>0) | <x:=*;>(y>0) |- false
        [x:=*;]x>0 @@ boxd(1); box(1); boxd(1) @@ |- !<x:=*;>!(x>0)
        [x:=*; y:=*;]x>v @@ GV(1) @@ |- \forall x (x>v)
        <{x:=1;}*>x>0 @@ useAt("<*> merge", "1", 1) @@ |- <{x:=1;}*><{x:=1;}*>(x>0)
        [?!x>0; y:=*;]y>0 @@ notGreater(1.0.0.0) @@ |- [?x<=0; y:=*;](y>0)
        !\forall x x>0 @@ notAll(1) @@ |- \exists x !(x>0)
    "#,
    );
}

#[test]
fn loops_keep_what_is_constant() {
    leaves(
        r#"
        x>0 & both(A) -> [{x:=x+b;}*]x>-1 @@ loop("x>0", 1) @@ x>0, both(A) |- x>0 ;; x>0, A>0, b>0 |- x>-1 ;; x>0, A>0, b>0 |- [x:=x+b;](x>0)
        b>0 -> [{x:=x+b;}*]x>-1 @@ implyR(1); loopRule("x>0", 1) @@ b>0 |- x>0 ;; x>0 |- [x:=x+b;](x>0) ;; x>0 |- x>-1
        x>0 -> [{x:=x+1;}*]x>0 @@ implyR(1); loop("x>=old(x)", 1); <(nil, QE, QE) @@ x_0>0, x_0=x |- x>=x_0
        b>0 -> <{x:=x-1;}*>x<0 @@ con("v", "x<v", 1) @@ b>0 |- \exists v (x<v) ;; v<=0, x<v, b>0 |- x<0 ;; v>0, x<v, b>0 |- <x:=x-1;>(x<v-1)
        b>0 & A>0 & x>0 -> [x:=*;]x>0 @@ implyR(1); MR("x>b", 1) @@ b>0 & A>0 & x>0 |- [x:=*;](x>b) ;; b>0 & A>0, x>b |- x>0
    "#,
    );
}

#[test]
fn odes_have_their_premises() {
    leaves(
        r#"
        [{x'=v}]x>0 | a>0 @@ orR(1); dC("v>0", 1) @@ |- [{x'=v & true & v>0}](x>0), a>0 ;; |- a>0, [{x'=v}](v>0)
        [{x'=v & v>0}]x>0 @@ dC("v>0", 1) @@ |- [{x'=v & v>0}](x>0)
        x>0 -> [{x'=1}]x>0 @@ implyR(1); diffInvariant("x>=old(x)", 1) @@ x_0>0, x_0=x |- [{x'=1 & true & x>=x_0}](x>0)
        [a:=*;][{x'=1}]x>0 @@ dC("x>=old(x)", 1.1) @@ |- [a:=*;]\forall x_0 (x_0=x -> [{x'=1 & true & x>=x_0}](x>0)) ;; |- [a:=*;]\forall x_0 (x_0=x -> [{x'=1}](x>=x_0))
        x>0 & b>0 -> [{x'=1 & x<9}]x>0 | a>0 @@ implyR(1); orR(1); dW(1) @@ x<9 & b>0 & !(a>0) |- x>0
        x>0 & b>0 -> [{x'=1 & x<9}]x>0 @@ implyR(1); dWplus(1) @@ x_0>0 & b>0, x<9 |- x>0
        [a:=*;][{x'=1 & x<9}]x>0 @@ dW(1.1) @@ |- [a:=*;]\forall x (x<9 -> x>0)
        [{x'=1 & x<9}]x>0 @@ DW(1) @@ |- [{x'=1 & x<9}](x<9 -> x>0)
        [{x'=1 & x<9}]x>0 @@ diffUnpackEvolDomain(1) @@ x<9 |- [{x'=1 & x<9}](x>0)
        [{x'=-x}]x>0 @@ dG("y'=1/2*y", "x*y^2=1", 1) @@ |- \exists y [{x'=-x, y'=1/2*y+0}](x*y^2=1)
        [{x'=-x}]x>0 @@ dG("y'=1/x*y+1", 1) @@ |- \exists y [{x'=-x, y'=1/x*y+1}](x>0)
        [{x'=-x}]x>0 @@ dG("y'=1/2*y", "x*y^2=1", 1); dI(1.0) @@ |- \exists y (x*y^2=1)
        [{x'=v, v'=a}](x>0 | v!=0) @@ dI(1) @@
        [{x'=v & v>0}]x>0 @@ dIRule(1); <(nil, Dassignb(1); QE) @@ v>0 |- x>0
        [{x'=v, v'=a & v>0}]x>0 @@ solve(1) @@ |- \forall t_ (t_>=0 -> \forall s_ (0<=s_ & s_<=t_ -> a*s_+v>0) -> a*(t_^2/2)+v*t_+x>0)
        <{x'=2}>x>0 @@ solve(1) @@ |- \exists t_ (t_>=0 & 2*t_+x>0)
        [{x'=1 & x<9}]x>0 @@ solveEnd(1) @@ |- \forall t_ (t_>=0 -> t_+x<9 -> t_+x>0)
        [{x'=1}][{x'=x}]x>0 @@ solve(1) @@ |- \forall t_ (t_>=0 -> \forall x (x=t_+x_1 -> [{x'=x}](x>0)))
        [{x'=-x, t'=1}](x>=1 -> x+t<=3) @@ useAt("DCC", "1", 1) @@
    "#,
    );
}

#[test]
fn simplification_goes_no_further_than_scripts_expect() {
    leaves(
        r#"
        x>0 -> x>=0 & y>0 @@ implyR(1); simplify(1) @@ x>0 |- y>0
        x>1 -> x>0 @@ implyR(1); simplify(1) @@ x>1 |- x>0
        0*x+1*y>x-x @@ simplify(1) @@ |- y>x-x
        x>0 & (x<=0 | y>0) @@ simplify(1) @@ |- x>0 & y>0
        x>0 | x<=0 & y>0 @@ simplify(1) @@ |- x>0 | y>0
        x>0 -> \forall x x>0 & [y:=*;]y=y @@ implyR(1); simplify(1) @@ x>0 |- \forall x (x>0) & [y:=*;]true
        x>0 & x>=0 -> x<0 | !y>0 @@ unfold; fullSimplify @@ x>0 |- y<=0
        x>0 & y>0 -> x>0 & y>0 & v>0 @@ unfold; simplify(1) using "y>0" @@ x>0, y>0 |- x>0 & v>0
    "#,
    );
}

#[test]
fn equations_replace_terms() {
    leaves(
        r#"
        x=y+1 & \forall y x>y -> x>0 @@ unfold; allL2R(-1) @@ x=y+1, \forall y (x>y) |- y+1>0
        x=y+1 -> abs(y+1)>0 @@ implyR(1); allR2L(-1) @@ x=y+1 |- abs(x)>0
        x*y>0 @@ abbrv("x*y", "v") @@ v=x*y |- v>0
        abs(x)>0 @@ absExp(1.0) @@ x>=0 & abs_=x | x<0 & abs_=-x |- abs_>0
        min(x,y)>0 @@ expandAll @@ x<=y & min_=x | x>y & min_=y |- min_>0
        x>1 -> v>0 @@ implyR(1); transform("x>0", -1) @@ x>0 |- v>0
        x*y>1 @@ edit("abbrv(x*y)>2", 1) @@ abbrv=x*y |- abbrv>2
    "#,
    );
}

#[test]
fn definitions_stay_folded_until_expanded() {
    leaves(
        r#"
        both(x) -> [up;]sq(x)>two @@ unfold @@ both(x) |- [up;](sq(x)>two)
        both(x) -> pos(x) @@ implyR(1); expand "both"; andL('L)* @@ pos(x), b>0 |- pos(x)
        [up;]pos(x) @@ expand("up"); assignb(1) @@ |- pos(x+1)
        both(sq(two)) @@ expandAllDefs @@ |- 2^2>0 & b>0
        pos(x) @@ US("pos(.) ~> .>0") @@ |- x>0
        x+y>0 @@ let ("c()=x+y") in (cut("c()>1"); <(nil, QE)) @@ x+y>1 |- x+y>0
        [x:=1;][up;]x>0 @@ assignb(1) @@ x=1 |- [up;](x>0)
    "#,
    );
}

#[test]
fn games_change_players_and_keep_no_context() {
    leaves(
        r#"
        [{x:=*;}^@]x>0 @@ dualDirectb(1) @@ |- <x:=*;>(x>0)
        <{x:=*;}^@>x>0 @@ duald(1) @@ |- !<x:=*;>!(x>0)
        [{x:=*; ?x>y;}^@]x>0 @@ chase(1) @@ |- \exists x (x>y & x>0)
        y>0 & x>1 -> [{{x:=*;}^@}*]x>0 @@ implyR(1); loop("x>1", 1) @@ y>0, x>1 |- x>1 ;; x>1 |- [{x:=*;}^@](x>1) ;; x>1 |- x>0
        pos(x) -> pos(x-0) & y>0 @@ implyR(1); simplify(1) @@ pos(x) |- y>0
    "#,
    );
}

#[test]
fn diamonds_are_refined_by_boxes() {
    leaves(
        r#"
        <{x'=x & v>0}>pos(x) @@ kDomainDiamond("x>=1", 1) @@ |- <{x'=x & v>0}>(x>=1) ;; |- [{x'=x & v>0 & !pos(x)}]!(x>=1)
        <{x'=x & v>0}>pos(x) @@ dDR("v>1", 1) @@ |- <{x'=x & v>1}>pos(x) ;; |- [{x'=x & v>1}](v>0)
        <{x'=x & x<=2}>x>=1 @@ closedRef("v>0", 1) @@ |- <{x'=x & v>0}>(x>=1) ;; |- x<2 ;; |- [{x'=x & (v>0 & !(x>=1)) & x<=2}](x<2)
        [{x'=x}]pos(x) -> [{x'=x, y'=x}]y>0 @@ implyR(1); odeUnify(1) @@ [{x'=x}]pos(x) |- [{x'=x, y'=x & true & pos(x)}](y>0)
        [{x'=y}]pos(x) -> [{x'=x}]y>0 @@ implyR(1); odeUnify(1) @@ [{x'=y}]pos(x) |- [{x'=x}](y>0)
        <{x'=x}>x>=1 @@ vDG("t'=1", 1) @@ |- <{t'=1, x'=x}>(x>=1)
        <{x'=x}>x>=1 @@ dV(1) @@ |- \exists eps (eps>0 & \forall x (true & x-1<0 -> x-0-0>=eps))
        <{y'=-y, t'=1}>t>1 @@ dBDG("v", 1) @@ |- [{y'=-y, t'=1}](y*y<=v) ;; |- <{t'=1}>(t>1)
        ![{x'=x}]x>0 @@ chase(1) @@ |- <{x'=x}>(x<=0)
    "#,
    );
}
