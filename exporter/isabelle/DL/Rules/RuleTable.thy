section \<open>The calculus: each rule with its arguments\<close>

theory RuleTable
  imports Arithmetic Existence Projection RealInduction Solution
begin

datatype (plugins only: code) rule =
    Identity formula
  | Cut formula
  | Decompose signed
  | Skolem signed name
  | Instantiate signed "term"
  | Swap name name
  | Leibniz name "term" formula
  | Define "term"
  | IntermediateValue name "term" "term" "term"
  | Arithmetic witness
  | Unfold signed formula
  | Assignment signed name
  | Dual signed
  | Vacuous formula
  | BoxAnd formula
  | Monotone formula formula
  | Induction formula formula
  | Convergence formula name formula
  | OdeStart signed
  | OdeWeaken formula
  | OdeCut formula formula
  | OdeRefine formula formula
  | OdeGhost formula name "term" "term"
  | OdeSolve signed formula name name equations
  | Darboux formula "term"
  | RealInduction formula "chain list"
  | OdeProject formula formula
  | OdeEnclose formula
  | OdeExists equations "term"

primrec inference_of :: "rule \<Rightarrow> inference option" where
  "inference_of (Identity p) = identity p"
| "inference_of (Cut p) = cut p"
| "inference_of (Decompose f) = decompose f"
| "inference_of (Skolem f x) = skolem f x"
| "inference_of (Instantiate f a) = instantiate f a"
| "inference_of (Swap x y) = swap x y"
| "inference_of (Leibniz x a p) = leibniz x a p"
| "inference_of (Define a) = define a"
| "inference_of (IntermediateValue x a b c) = intermediate_value x a b c"
| "inference_of (Arithmetic w) = arithmetic w"
| "inference_of (Unfold f p) = unfold f p"
| "inference_of (Assignment f x) = assign f x"
| "inference_of (Dual f) = dual f"
| "inference_of (Vacuous p) = vacuous p"
| "inference_of (BoxAnd p) = box_and p"
| "inference_of (Monotone p q) = monotone p q"
| "inference_of (Induction p q) = induction p q"
| "inference_of (Convergence p x q) = convergence p x q"
| "inference_of (OdeStart f) = ode_start f"
| "inference_of (OdeWeaken p) = ode_weaken p"
| "inference_of (OdeCut p q) = ode_cut p q"
| "inference_of (OdeRefine p q) = ode_refine p q"
| "inference_of (OdeGhost p x a b) = ode_ghost p x a b"
| "inference_of (OdeSolve f p x y solution) = ode_solve f p x y solution"
| "inference_of (Darboux p a) = darboux p a"
| "inference_of (RealInduction p cs) = real_induction p cs"
| "inference_of (OdeProject p q) = ode_project p q"
| "inference_of (OdeEnclose p) = ode_enclose p"
| "inference_of (OdeExists system b) = ode_exists system b"

theorem inference_sound: "sound (inference_of r)"
  by (cases r) (simp_all only: inference_of.simps
      identity_sound cut_sound decompose_sound skolem_sound instantiate_sound swap_sound
      leibniz_sound define_sound intermediate_value_sound arithmetic_sound unfold_sound assign_sound
      dual_sound vacuous_sound box_and_sound monotone_sound induction_sound convergence_sound
      ode_start_sound ode_weaken_sound ode_cut_sound ode_refine_sound ode_ghost_sound
      ode_solve_sound darboux_sound real_induction_sound ode_project_sound ode_enclose_sound
      ode_exists_sound)

end
