(** The calculus. A rule and its arguments give an inference, which the step must then fit. *)

From DL Require Export Rules.Arithmetic Rules.Existence Rules.RealInduction Rules.Solution.

Inductive rule :=
| Identity (p : formula)
| Cut (p : formula)
| Decompose (f : signed)
| Skolem (f : signed) (y : name)
| Instantiate (f : signed) (e : term)
| Swap (x y : name)
| Leibniz (x : name) (e : term) (p : formula)
| Define (e : term)
| IntermediateValue (x : name) (p low high : term)
| Arithmetic (w : witness)
| Unfold (within : signed) (modality : formula)
| Assignment (f : signed) (y : name)
| Dual (f : signed)
| Vacuous (goal : formula)
| BoxAnd (goal : formula)
| Monotone (goal q : formula)
| Induction (goal j : formula)
| Convergence (goal : formula) (v : name) (j : formula)
| OdeStart (f : signed)
| OdeWeaken (goal : formula)
| OdeCut (goal r : formula)
| OdeRefine (goal r : formula)
| OdeGhost (goal : formula) (y : name) (slope offset : term)
| OdeSolve (within : signed) (modality : formula) (time moment : name) (solution : equations)
| Darboux (goal : formula) (g : term)
| RealInduction (goal : formula) (chains : list chain)
| OdeProject (goal part : formula)
| OdeEnclose (goal : formula)
| OdeExists (system : equations) (bound : term).

Definition inference_of (r : rule) : option inference :=
  match r with
  | Identity p => identity p
  | Cut p => cut p
  | Decompose f => decompose f
  | Skolem f y => skolem f y
  | Instantiate f e => instantiate f e
  | Swap x y => swap x y
  | Leibniz x e p => leibniz x e p
  | Define e => define e
  | IntermediateValue x p low high => intermediate_value x p low high
  | Arithmetic w => arithmetic w
  | Unfold within modality => unfold within modality
  | Assignment f y => assign f y
  | Dual f => dual f
  | Vacuous goal => vacuous goal
  | BoxAnd goal => box_and goal
  | Monotone goal q => monotone goal q
  | Induction goal j => induction goal j
  | Convergence goal v j => convergence goal v j
  | OdeStart f => ode_start f
  | OdeWeaken goal => ode_weaken goal
  | OdeCut goal r => ode_cut goal r
  | OdeRefine goal r => ode_refine goal r
  | OdeGhost goal y slope offset => ode_ghost goal y slope offset
  | OdeSolve within modality time moment solution => ode_solve within modality time moment solution
  | Darboux goal g => darboux goal g
  | RealInduction goal chains => real_induction goal chains
  | OdeProject goal part => ode_project goal part
  | OdeEnclose goal => ode_enclose goal
  | OdeExists system bound => ode_exists system bound
  end.

(** As certificates spell it. *)
Definition rule_name (r : rule) : string :=
  match r with
  | Identity _ => "identity"
  | Cut _ => "cut"
  | Decompose _ => "decompose"
  | Skolem _ _ => "skolem"
  | Instantiate _ _ => "instantiate"
  | Swap _ _ => "swap"
  | Leibniz _ _ _ => "leibniz"
  | Define _ => "define"
  | IntermediateValue _ _ _ _ => "intermediate_value"
  | Arithmetic _ => "arithmetic"
  | Unfold _ _ => "unfold"
  | Assignment _ _ => "assign"
  | Dual _ => "dual"
  | Vacuous _ => "vacuous"
  | BoxAnd _ => "box_and"
  | Monotone _ _ => "monotone"
  | Induction _ _ => "induction"
  | Convergence _ _ _ => "convergence"
  | OdeStart _ => "ode_start"
  | OdeWeaken _ => "ode_weaken"
  | OdeCut _ _ => "ode_cut"
  | OdeRefine _ _ => "ode_refine"
  | OdeGhost _ _ _ _ => "ode_ghost"
  | OdeSolve _ _ _ _ _ => "ode_solve"
  | Darboux _ _ => "darboux"
  | RealInduction _ _ => "real_induction"
  | OdeProject _ _ => "ode_project"
  | OdeEnclose _ => "ode_enclose"
  | OdeExists _ _ => "ode_exists"
  end.

Theorem rule_sound r : sound (inference_of r).
Proof.
  destruct r; cbn [inference_of];
    [ apply identity_sound | apply cut_sound | apply decompose_sound | apply skolem_sound
    | apply instantiate_sound | apply swap_sound | apply leibniz_sound | apply define_sound
    | apply intermediate_value_sound | apply arithmetic_sound | apply unfold_sound
    | apply assign_sound | apply dual_sound | apply vacuous_sound | apply box_and_sound
    | apply monotone_sound | apply induction_sound | apply convergence_sound
    | apply ode_start_sound | apply ode_weaken_sound | apply ode_cut_sound | apply ode_refine_sound
    | apply ode_ghost_sound | apply ode_solve_sound | apply darboux_sound
    | apply real_induction_sound | apply ode_project_sound | apply ode_enclose_sound
    | apply ode_exists_sound ].
Qed.
