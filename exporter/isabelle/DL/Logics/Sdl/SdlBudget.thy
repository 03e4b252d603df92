section \<open>SdL: the conditions under which a budget pays for a program, as dlcheck makes them\<close>

theory SdlBudget
  imports "../AffineSystems" "../Continuity" SdlAdvice
begin

declare fun_upd_apply [simp del] function_in.simps [simp del] wins_flow [simp del] wins_least [simp del]

subsection \<open>Diffusions\<close>

abbreviation partial_by :: "name \<Rightarrow> term \<Rightarrow> term" where
  "partial_by x \<equiv> lie (clock x)"

text \<open>\<open>2 * sum b_i d_i V + sum over W, i, j of s_i * s_j * d_i d_j V\<close>\<close>

definition twice_generator :: "increment list \<Rightarrow> term \<Rightarrow> term" where
  "twice_generator increments v = foldl Add (Mul (natural 2) (lie (drifts increments) v))
    (concat (map (\<lambda>w. let column = noise_column increments w in
      map (\<lambda>(x, e). Mul e (lie column (partial_by x v))) column) (in_order (map fst (noises increments)))))"

definition within_radius :: "equations \<Rightarrow> term \<Rightarrow> formula" where
  "within_radius system radius = given (\<not> evolves system radius)
    (Compare LessEqual (foldl Add (natural 0) (map (\<lambda>x. Pow (Var x) 2) (map fst system))) radius)"

definition all_coefficients :: "(term \<Rightarrow> bool) \<Rightarrow> increment list \<Rightarrow> bool" where
  "all_coefficients P increments \<longleftrightarrow> list_all P (map snd (drifts increments @ noises increments))"

text \<open>A Boolean combination of smooth comparisons, and so measurable whatever is left open.\<close>

fun is_constructible :: "equations \<Rightarrow> formula \<Rightarrow> bool" where
  "is_constructible system (Compare r a b) \<longleftrightarrow> is_smooth system (Sub a b)"
| "is_constructible system (Not p) \<longleftrightarrow> is_constructible system p"
| "is_constructible system (And p q) \<longleftrightarrow> is_constructible system p \<and> is_constructible system q"
| "is_constructible system (Or p q) \<longleftrightarrow> is_constructible system p \<and> is_constructible system q"
| "is_constructible system (Imply p q) \<longleftrightarrow> is_constructible system p \<and> is_constructible system q"
| "is_constructible system p \<longleftrightarrow> p = Truth \<or> p = Falsity"

subsection \<open>Budgets\<close>

text \<open>
  For a bound that holds \<open>Surely\<close>, the budget is its first value, and never changes. For a bound \<open>p\<close> on the
  probability of a level \<open>l\<close> \<open>FromAbove\<close>, it starts at \<open>l*p\<close>, stays nonnegative, never rises on average, and reaches
  \<open>l\<close> if the quantity does. \<open>FromBelow\<close> it is a claim, which never falls on average.
\<close>

datatype (plugins only: code) aim = Surely | FromAbove "term" | FromBelow "term"

text \<open>\<open>measured_is it r c\<close> implies that the quantity stands in the relation \<open>r\<close> to \<open>c\<close>.\<close>

datatype (plugins only: code) account = Account
  (guided_by: sdl_guidance) (measured: quantity) (measured_is: "relation \<Rightarrow> term \<Rightarrow> formula")
  (ever_changed: "name list") (budget_name: name) (aim_of: aim)

abbreviation (input) the_budget :: "account \<Rightarrow> term" where
  "the_budget it \<equiv> Var (budget_name it)"

definition never_changes :: "account \<Rightarrow> term \<Rightarrow> bool" where
  "never_changes it e \<longleftrightarrow> \<not> term_any_free (among (budget_name it # ever_changed it)) e"

definition with_budget :: "account \<Rightarrow> term \<Rightarrow> formula \<Rightarrow> formula" where
  "with_budget it e rest = Box (Assign (budget_name it) e) rest"

text \<open>For a probability, a budget that has reached the level does as well as the condition.\<close>

definition or_reached :: "account \<Rightarrow> formula \<Rightarrow> formula" where
  "or_reached it condition = (case aim_of it of
    FromAbove l \<Rightarrow> And (compare_zero GreaterEqual (the_budget it))
      (Or condition (Compare GreaterEqual (the_budget it) l))
  | _ \<Rightarrow> condition)"

definition on_the_way :: "account \<Rightarrow> term \<Rightarrow> formula" where
  "on_the_way it e = or_reached it (measured_is it LessEqual e)"

text \<open>The claim is void, or \<open>success\<close> settles it.\<close>

definition settled_by :: "account \<Rightarrow> formula \<Rightarrow> formula" where
  "settled_by it success =
    Or (compare_zero LessEqual (the_budget it)) (And (Compare LessEqual (the_budget it) (natural 1)) success)"

definition is_claim :: "account \<Rightarrow> bool" where
  "is_claim it \<longleftrightarrow> (case aim_of it of FromBelow _ \<Rightarrow> True | _ \<Rightarrow> False)"

definition is_fair :: "account \<Rightarrow> term \<Rightarrow> formula" where
  "is_fair it average = Compare (if is_claim it then GreaterEqual else LessEqual) average (the_budget it)"

subsection \<open>Random choices\<close>

definition mixed :: "account \<Rightarrow> stochastic \<Rightarrow> term \<Rightarrow> term \<Rightarrow> formula \<Rightarrow> formula \<Rightarrow> formula" where
  "mixed it key v w p q = And
    (And (And (compare_zero GreaterEqual v) (compare_zero GreaterEqual w)) (Compare Equal (Add v w) (natural 1)))
    (if aim_of it = Surely then And p q else by_any_advice (guided_by it) (OfRun key) (\<lambda>item. case item of
      Shares c d \<Rightarrow> [And (is_fair it (Add (Mul v c) (Mul w d))) (And (with_budget it c p) (with_budget it d q))]
    | _ \<Rightarrow> []))"

definition in_between :: "name \<Rightarrow> term \<Rightarrow> relation \<Rightarrow> term \<Rightarrow> formula \<Rightarrow> formula" where
  "in_between x low r high rest = ForAll x (Imply (And (Compare r low (Var x)) (Compare r (Var x) high)) rest)"

text \<open>Each piece gives its upper end, and a term whose derivative is the budget inside it.\<close>

primrec integrated :: "account \<Rightarrow> name \<Rightarrow> formula \<Rightarrow> (term \<times> term) list \<Rightarrow> term \<Rightarrow> term \<Rightarrow> formula \<Rightarrow> formula" where
  "integrated it x rest [] low area so_far = And (And (Compare Equal low (natural 1)) (is_fair it area)) so_far"
| "integrated it x rest (piece # later) low area so_far = (case piece of (high, F) \<Rightarrow>
    given (\<not> term_mentions x high \<and> polynomial_in x F)
      (integrated it x rest later high (Add area (Sub (term_substitute x high F) (term_substitute x low F)))
        (And (And (Compare LessEqual low high) (in_between x low Less high (with_budget it (partial_by x F) rest)))
          so_far)))"

definition drawn :: "account \<Rightarrow> name \<Rightarrow> formula \<Rightarrow> formula" where
  "drawn it x rest = (if aim_of it = Surely then in_between x (natural 0) LessEqual (natural 1) rest
    else by_any_advice (guided_by it) (OfRun (Uniform x)) (\<lambda>item. case item of
      Integral pieces \<Rightarrow> [integrated it x rest pieces (natural 0) (natural 0) Truth]
    | _ \<Rightarrow> []))"

subsection \<open>Flows\<close>

definition on_closure :: "account \<Rightarrow> increment list \<Rightarrow> formula \<Rightarrow> bool \<Rightarrow> formula \<Rightarrow> formula" where
  "on_closure it increments q wanted p = Imply (relax (is_later_format (guided_by it)) (drifts increments) q wanted) p"

abbreviation (input) wherever :: "increment list \<Rightarrow> formula \<Rightarrow> formula" where
  "wherever increments \<equiv> quantified ForAll (map fst (drifts increments))"

text \<open>The budget on the way is a potential \<open>v\<close>, whose generator is not positive.\<close>

definition paid_by :: "account \<Rightarrow> increment list \<Rightarrow> formula \<Rightarrow> term \<Rightarrow> formula list \<Rightarrow> formula \<Rightarrow> formula" where
  "paid_by it increments q v further passing = given (is_smooth (drifts increments) v)
    (And (Compare LessEqual v (the_budget it)) (wherever increments
      (And (Imply q (foldl And (compare_zero LessEqual (twice_generator increments v)) further))
        (on_closure it increments q True (with_budget it v passing)))))"

text \<open>The first such advice, if its slope is constant.\<close>

definition supermartingale_for :: "account \<Rightarrow> stochastic \<Rightarrow> (term \<times> term) option" where
  "supermartingale_for it key = (case advice_on (guided_by it) (OfRun key)
      (\<lambda>item. case item of Supermartingale v k \<Rightarrow> [(v, k)] | _ \<Rightarrow> []) of
    [] \<Rightarrow> None
  | (v, k) # _ \<Rightarrow> if never_changes it k then Some (v, k) else None)"

definition by_potential :: "account \<Rightarrow> term \<Rightarrow> increment list \<Rightarrow> formula \<Rightarrow> formula \<Rightarrow> formula \<Rightarrow> formula" where
  "by_potential it l increments q below leaving = (case supermartingale_for it (Sde increments q) of
    Some (v, k) \<Rightarrow> And (compare_zero Greater k)
      (paid_by it increments q v [] (And (on_the_way it (Add l (Mul k (Sub (the_budget it) l)))) leaving))
  | None \<Rightarrow> by_any_advice (guided_by it) (OfRun (Sde increments q)) (\<lambda>item. case item of
      Potential v radius \<Rightarrow> [paid_by it increments q v [within_radius (drifts increments) radius] (And below leaving)]
    | _ \<Rightarrow> []))"

definition flowing_within :: "account \<Rightarrow> increment list \<Rightarrow> formula \<Rightarrow> formula \<Rightarrow> formula" where
  "flowing_within it increments q rest = (
    let below = on_the_way it (the_budget it); leaving = on_closure it increments q False rest
    in And
      (Imply q (case aim_of it of
        FromAbove l \<Rightarrow> by_potential it l increments q below leaving
      | _ \<Rightarrow> wherever increments (on_closure it increments q True (And below leaving))))
      (Or q (And below rest)))"

text \<open>
  Until the flow leaves \<open>q\<close> or has \<open>reached\<close> the level, the claim is a potential \<open>v <= 1\<close> with \<open>L v >= 0\<close>. A clock
  \<open>u >= 0\<close> with \<open>L u <= -1\<close> shows that this happens, since the flow is affine or stays bounded.
\<close>

definition escaping :: "account \<Rightarrow> increment list \<Rightarrow> formula \<Rightarrow> formula \<Rightarrow> formula \<Rightarrow> term \<Rightarrow> term \<Rightarrow> term \<Rightarrow> formula" where
  "escaping it increments q reached rest v u radius = (
    let system = drifts increments; going = And q (Not reached);
      steady = And (compare_zero GreaterEqual (twice_generator increments v))
        (Compare LessEqual (twice_generator increments u) (Neg (natural 2)))
    in given (is_smooth system v \<and> is_smooth system u \<and> is_constructible system going \<and>
        all_coefficients (is_smooth system) increments)
      (And (Compare LessEqual (the_budget it) v) (wherever increments (And
        (Imply going
          (if all_coefficients (affine system) increments then steady else And steady (within_radius system radius)))
        (on_closure it increments going True (And (And (Compare LessEqual v (natural 1)) (compare_zero GreaterEqual u))
          (Or reached (on_closure it increments q False (with_budget it v rest)))))))))"

definition level_reached :: "quantity \<Rightarrow> term \<Rightarrow> formula" where
  "level_reached f l = (case f of Amount e \<Rightarrow> Compare GreaterEqual e l | _ \<Rightarrow> Falsity)"

definition flowing_beyond :: "account \<Rightarrow> term \<Rightarrow> increment list \<Rightarrow> formula \<Rightarrow> formula \<Rightarrow> formula" where
  "flowing_beyond it l increments q rest = (let reached = level_reached (measured it) l in
    settled_by it (Or reached (Or
      (And q (by_any_advice (guided_by it) (OfRun (Sde increments q)) (\<lambda>item. case item of
        Escape v u radius \<Rightarrow> [escaping it increments q reached rest v u radius]
      | _ \<Rightarrow> [])))
      (And (Not q) rest))))"

subsection \<open>Loops\<close>

definition by_induction :: "name list \<Rightarrow> formula \<Rightarrow> formula \<Rightarrow> formula \<Rightarrow> formula" where
  "by_induction names j step exit = And j (quantified ForAll (in_order names) (Imply j (And exit step)))"

definition spendable :: "account \<Rightarrow> name list" where
  "spendable it = (if aim_of it = Surely then [] else [budget_name it])"

definition by_invariant :: "account \<Rightarrow> stochastic \<Rightarrow> (formula \<Rightarrow> formula) \<Rightarrow> formula \<Rightarrow> formula" where
  "by_invariant it body once rest = by_any_advice (guided_by it) (OfRun (SLoop body)) (\<lambda>item. case item of
    SInvariant j \<Rightarrow> [by_induction (spendable it @ changed_in body) j (once j) rest]
  | _ \<Rightarrow> [])"

text \<open>Each round raises the claim by a constant. A claim is at most 1, so the rounds end.\<close>

definition by_rounds :: "account \<Rightarrow> stochastic \<Rightarrow> (formula \<Rightarrow> formula) \<Rightarrow> formula \<Rightarrow> formula" where
  "by_rounds it body once rest = Or
    (foldr (\<lambda>_ later. Or rest (once later))
      (advice_on (guided_by it) (OfRun (SLoop body)) (\<lambda>item. case item of SUnroll \<Rightarrow> [()] | _ \<Rightarrow> [])) rest)
    (by_any_advice (guided_by it) (OfRun (SLoop body)) (\<lambda>item. case item of
      Rounds j gain \<Rightarrow> [given (never_changes it gain) (And (compare_zero Greater gain)
        (by_induction (spendable it @ changed_in body) j
          (settled_by it (Or rest (with_budget it (Add (the_budget it) gain) (once j))))
          (Compare LessEqual (the_budget it) (natural 1))))]
    | _ \<Rightarrow> []))"

subsection \<open>Programs\<close>

text \<open>A condition under which the budget pays for the program and leaves \<open>rest\<close> true.\<close>

primrec pays :: "account \<Rightarrow> stochastic \<Rightarrow> formula \<Rightarrow> formula" where
  "pays it (SAssign x e) rest = Box (Assign x e) rest"
| "pays it (SAssignAny x) rest = modal (\<not> is_claim it) (AssignAny x) rest"
| "pays it (STest q) rest = (case aim_of it of
    FromBelow l \<Rightarrow> Or (And q rest) (settled_by it (And (Not q) (compare_zero LessEqual l)))
  | _ \<Rightarrow> And (Imply q rest) (Or q (compare_zero GreaterEqual (the_budget it))))"
| "pays it (Uniform x) rest = drawn it x rest"
| "pays it (Mix v a w b) rest = mixed it (Mix v a w b) v w (pays it a rest) (pays it b rest)"
| "pays it (Sde increments q) rest = given (distinct (map fst (drifts increments))) (case aim_of it of
    FromBelow l \<Rightarrow> flowing_beyond it l increments q rest
  | _ \<Rightarrow> flowing_within it increments q rest)"
| "pays it (SSequence a b) rest = pays it a (pays it b rest)"
| "pays it (SChoice a b) rest = (if is_claim it then Or else And) (pays it a rest) (pays it b rest)"
| "pays it (SLoop a) rest =
  (if is_claim it then by_rounds it a (pays it a) rest else by_invariant it a (pays it a) rest)"

text \<open>A condition under which \<open>p\<close> is a bound.\<close>

definition starting :: "account \<Rightarrow> stochastic \<Rightarrow> term \<Rightarrow> formula" where
  "starting it a p = (case aim_of it of
    Surely \<Rightarrow> naming (budget_name it) p (pays it a (measured_is it LessEqual (the_budget it)))
  | FromAbove l \<Rightarrow> And (compare_zero Greater l)
      (naming (budget_name it) (Mul l p) (pays it a (or_reached it (measured_is it Less l))))
  | FromBelow l \<Rightarrow> naming (budget_name it) p (pays it a (settled_by it (measured_is it GreaterEqual l))))"

end
