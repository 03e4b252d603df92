section \<open>Substitution, swapping two names, and replacing a subformula\<close>

theory Substitution
  imports Coincidence
begin

text \<open>A state on its own stays in the form \<open>s(x := v)\<close>, which the lemmas below match.\<close>

declare fun_upd_apply [simp del] fun_upd_same [simp] fun_upd_other [simp]

primrec map_variables :: "(name \<Rightarrow> term) \<Rightarrow> term \<Rightarrow> term" where
  "map_variables f (Var x) = f x"
| "map_variables f (Num n d) = Num n d"
| "map_variables f (Neg a) = Neg (map_variables f a)"
| "map_variables f (Add a b) = Add (map_variables f a) (map_variables f b)"
| "map_variables f (Sub a b) = Sub (map_variables f a) (map_variables f b)"
| "map_variables f (Mul a b) = Mul (map_variables f a) (map_variables f b)"
| "map_variables f (Div a b) = Div (map_variables f a) (map_variables f b)"
| "map_variables f (Pow a n) = Pow (map_variables f a) n"
| "map_variables f (Root a n) = Root (map_variables f a) n"
| "map_variables f (Abs a) = Abs (map_variables f a)"
| "map_variables f (Min a b) = Min (map_variables f a) (map_variables f b)"
| "map_variables f (Max a b) = Max (map_variables f a) (map_variables f b)"
| "map_variables f (Apply g arguments) = Apply g (map (map_variables f) arguments)"

lemma value_map_variables: "value M (map_variables f e) s = value M e (\<lambda>x. value M (f x) s)"
  by (induction e) (simp_all cong: map_cong)

subsection \<open>Substitution\<close>

definition term_substitute :: "name \<Rightarrow> term \<Rightarrow> term \<Rightarrow> term" where
  "term_substitute x e a = map_variables (\<lambda>y. if y = x then e else Var y) a"

lemma value_substitute [simp]: "value M (term_substitute x e a) s = value M a (s(x := value M e s))"
  unfolding term_substitute_def value_map_variables
  by (rule arg_cong [where f = "value M a"]) (simp add: fun_eq_iff fun_upd_apply)

text \<open>
  The assignment itself stays in front of any modality, and of any quantifier that would capture a
  variable of \<open>e\<close>.
\<close>

definition blocked :: "name \<Rightarrow> term \<Rightarrow> formula \<Rightarrow> formula" where
  "blocked x e p = (if mentions x p then Box (Assign x e) p else p)"

primrec substitute :: "name \<Rightarrow> term \<Rightarrow> formula \<Rightarrow> formula" where
  "substitute x e Truth = Truth"
| "substitute x e Falsity = Falsity"
| "substitute x e (Compare r a b) = Compare r (term_substitute x e a) (term_substitute x e b)"
| "substitute x e (Predicate f arguments) = Predicate f (map (term_substitute x e) arguments)"
| "substitute x e (Not p) = Not (substitute x e p)"
| "substitute x e (And p q) = And (substitute x e p) (substitute x e q)"
| "substitute x e (Or p q) = Or (substitute x e p) (substitute x e q)"
| "substitute x e (Imply p q) = Imply (substitute x e p) (substitute x e q)"
| "substitute x e (Equiv p q) = Equiv (substitute x e p) (substitute x e q)"
| "substitute x e (ForAll y p) = (if y = x \<or> term_mentions y e
    then blocked x e (ForAll y p) else ForAll y (substitute x e p))"
| "substitute x e (ThereExists y p) = (if y = x \<or> term_mentions y e
    then blocked x e (ThereExists y p) else ThereExists y (substitute x e p))"
| "substitute x e (Box a p) = blocked x e (Box a p)"
| "substitute x e (Diamond a p) = blocked x e (Diamond a p)"

lemma holds_blocked: "holds M (blocked x e p) s \<longleftrightarrow> holds M p (s(x := value M e s))"
  by (simp add: blocked_def holds_update)

lemma holds_substitute [simp]: "holds M (substitute x e p) s \<longleftrightarrow> holds M p (s(x := value M e s))"
  by (induction p arbitrary: s rule: formula_induction)
    (simp_all add: holds_blocked value_update comp_def fun_upd_twist [of _ x])

subsection \<open>Swapping\<close>

definition swap_name :: "name \<Rightarrow> name \<Rightarrow> name \<Rightarrow> name" where
  "swap_name x y z = (if z = x then y else if z = y then x else z)"

definition swap_state :: "name \<Rightarrow> name \<Rightarrow> state \<Rightarrow> state" where
  "swap_state x y s = (\<lambda>z. s (swap_name x y z))"

definition term_swap :: "name \<Rightarrow> name \<Rightarrow> term \<Rightarrow> term" where
  "term_swap x y e = map_variables (\<lambda>z. Var (swap_name x y z)) e"

definition equations_swap :: "name \<Rightarrow> name \<Rightarrow> equations \<Rightarrow> equations" where
  "equations_swap x y system = map (\<lambda>(z, e). (swap_name x y z, term_swap x y e)) system"

primrec formula_swap :: "name \<Rightarrow> name \<Rightarrow> formula \<Rightarrow> formula"
  and program_swap :: "name \<Rightarrow> name \<Rightarrow> program \<Rightarrow> program"
where
  "formula_swap x y Truth = Truth"
| "formula_swap x y Falsity = Falsity"
| "formula_swap x y (Compare r a b) = Compare r (term_swap x y a) (term_swap x y b)"
| "formula_swap x y (Predicate f arguments) = Predicate f (map (term_swap x y) arguments)"
| "formula_swap x y (Not p) = Not (formula_swap x y p)"
| "formula_swap x y (And p q) = And (formula_swap x y p) (formula_swap x y q)"
| "formula_swap x y (Or p q) = Or (formula_swap x y p) (formula_swap x y q)"
| "formula_swap x y (Imply p q) = Imply (formula_swap x y p) (formula_swap x y q)"
| "formula_swap x y (Equiv p q) = Equiv (formula_swap x y p) (formula_swap x y q)"
| "formula_swap x y (ForAll z p) = ForAll (swap_name x y z) (formula_swap x y p)"
| "formula_swap x y (ThereExists z p) = ThereExists (swap_name x y z) (formula_swap x y p)"
| "formula_swap x y (Box a p) = Box (program_swap x y a) (formula_swap x y p)"
| "formula_swap x y (Diamond a p) = Diamond (program_swap x y a) (formula_swap x y p)"
| "program_swap x y (Assign z e) = Assign (swap_name x y z) (term_swap x y e)"
| "program_swap x y (AssignAny z) = AssignAny (swap_name x y z)"
| "program_swap x y (Test p) = Test (formula_swap x y p)"
| "program_swap x y (Ode system p) = Ode (equations_swap x y system) (formula_swap x y p)"
| "program_swap x y (Sequence a b) = Sequence (program_swap x y a) (program_swap x y b)"
| "program_swap x y (Choice a b) = Choice (program_swap x y a) (program_swap x y b)"
| "program_swap x y (Loop a) = Loop (program_swap x y a)"
| "program_swap x y (DualGame a) = DualGame (program_swap x y a)"

lemma swap_name_twice [simp]: "swap_name x y (swap_name x y z) = z"
  by (simp add: swap_name_def)

lemma swap_name_eq [simp]: "swap_name x y a = swap_name x y b \<longleftrightarrow> a = b"
  by (metis swap_name_twice)

lemma swap_state_twice [simp]: "swap_state x y (swap_state x y s) = s"
  by (simp add: swap_state_def)

lemma swap_state_eq: "swap_state x y s = swap_state x y s' \<longleftrightarrow> s = s'"
  by (metis swap_state_twice)

lemma swap_update: "swap_state x y (s(swap_name x y z := v)) = (swap_state x y s)(z := v)"
  by (simp add: swap_state_def fun_eq_iff fun_upd_apply)

lemma value_swap [simp]: "value M (term_swap x y e) s = value M e (swap_state x y s)"
  by (simp add: term_swap_def value_map_variables swap_state_def)

lemma lookup_swap:
  "map_of (equations_swap x y system) (swap_name x y z) = map_option (term_swap x y) (map_of system z)"
  by (induction system) (auto simp: equations_swap_def fun_upd_apply)

lemma solves_swap:
  "solves M (equations_swap x y system) flow t \<longleftrightarrow> solves M system (\<lambda>u. swap_state x y (flow u)) t"
proof -
  have renamed: "(\<forall>z. P z) \<longleftrightarrow> (\<forall>z. P (swap_name x y z))" for P by (metis swap_name_twice)
  show ?thesis unfolding solves_def
    by (subst renamed, rule iff_allI) (simp add: lookup_swap swap_state_def split: option.split)
qed

lemma loop_swap:
  assumes "wins M (Loop a) goal s"
    and "\<And>region s. wins M a region s \<Longrightarrow> wins M b (\<lambda>u. region (swap_state x y u)) (swap_state x y s)"
  shows "wins M (Loop b) (\<lambda>u. goal (swap_state x y u)) (swap_state x y s)"
  using assms(1)
proof (induction rule: wins_loop_induct)
  case (stop u)
  then show ?case by (subst wins_loop) simp
next
  case (round u)
  from assms(2) [OF this] show ?case by (subst wins_loop) simp
qed

lemma holds_swap [simp]: "holds M (formula_swap x y p) s \<longleftrightarrow> holds M p (swap_state x y s)"
  and wins_swap: "wins M (program_swap x y a) goal s \<longleftrightarrow>
    wins M a (\<lambda>u. goal (swap_state x y u)) (swap_state x y s)"
proof (induction p and a arbitrary: s and goal s)
  case (Ode system domain)
  have flows: "(\<exists>flow. P flow) \<longleftrightarrow> (\<exists>flow. P (\<lambda>u :: real. swap_state x y (flow u)))" for P
    by (auto intro: exI [of _ "\<lambda>u. swap_state x y (flow u)" for flow])
  show ?case unfolding wins_flow program_swap.simps
    by (subst (2) flows) (simp add: Ode solves_swap swap_state_eq)
next
  case (Loop a)
  then show ?case
    using loop_swap [of M "program_swap x y a" goal s a x y]
      loop_swap [of M a "\<lambda>u. goal (swap_state x y u)" "swap_state x y s" "program_swap x y a" x y]
    by auto
next
  case (Assign z e)
  then show ?case by (simp flip: swap_update)
next
  case (AssignAny z)
  then show ?case by (simp flip: swap_update)
qed (auto simp: swap_update comp_def)

subsection \<open>Replacing\<close>

text \<open>Replaces every occurrence of the modality \<open>old\<close> that is not inside a program.\<close>

primrec replace :: "formula \<Rightarrow> formula \<Rightarrow> formula \<Rightarrow> formula" where
  "replace old new Truth = Truth"
| "replace old new Falsity = Falsity"
| "replace old new (Compare r a b) = Compare r a b"
| "replace old new (Predicate f arguments) = Predicate f arguments"
| "replace old new (Not p) = Not (replace old new p)"
| "replace old new (And p q) = And (replace old new p) (replace old new q)"
| "replace old new (Or p q) = Or (replace old new p) (replace old new q)"
| "replace old new (Imply p q) = Imply (replace old new p) (replace old new q)"
| "replace old new (Equiv p q) = Equiv (replace old new p) (replace old new q)"
| "replace old new (ForAll x p) = ForAll x (replace old new p)"
| "replace old new (ThereExists x p) = ThereExists x (replace old new p)"
| "replace old new (Box a p) = (if Box a p = old then new else Box a (replace old new p))"
| "replace old new (Diamond a p) =
    (if Diamond a p = old then new else Diamond a (replace old new p))"

lemma holds_replace:
  assumes "\<And>s. holds M new s \<longleftrightarrow> holds M old s"
  shows "holds M (replace old new p) s \<longleftrightarrow> holds M p s"
proof -
  have exchanged: "holds M (if q = old then new else r) s \<longleftrightarrow> holds M q s"
    if "holds M r s \<longleftrightarrow> holds M q s" for q r s
    using assms that by simp
  show ?thesis
    by (induction p arbitrary: s rule: formula_induction; unfold replace.simps; (rule exchanged)?)
      simp_all
qed

end
