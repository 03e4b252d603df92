section \<open>Which variables a piece of syntax reads and writes\<close>

theory Variables
  imports Shorthands
begin

primrec term_any_free :: "(name \<Rightarrow> bool) \<Rightarrow> term \<Rightarrow> bool" where
  "term_any_free wanted (Var x) \<longleftrightarrow> wanted x"
| "term_any_free wanted (Num n d) \<longleftrightarrow> False"
| "term_any_free wanted (Neg a) \<longleftrightarrow> term_any_free wanted a"
| "term_any_free wanted (Add a b) \<longleftrightarrow> term_any_free wanted a \<or> term_any_free wanted b"
| "term_any_free wanted (Sub a b) \<longleftrightarrow> term_any_free wanted a \<or> term_any_free wanted b"
| "term_any_free wanted (Mul a b) \<longleftrightarrow> term_any_free wanted a \<or> term_any_free wanted b"
| "term_any_free wanted (Div a b) \<longleftrightarrow> term_any_free wanted a \<or> term_any_free wanted b"
| "term_any_free wanted (Pow a n) \<longleftrightarrow> term_any_free wanted a"
| "term_any_free wanted (Root a n) \<longleftrightarrow> term_any_free wanted a"
| "term_any_free wanted (Abs a) \<longleftrightarrow> term_any_free wanted a"
| "term_any_free wanted (Min a b) \<longleftrightarrow> term_any_free wanted a \<or> term_any_free wanted b"
| "term_any_free wanted (Max a b) \<longleftrightarrow> term_any_free wanted a \<or> term_any_free wanted b"
| "term_any_free wanted (Apply f arguments) \<longleftrightarrow> list_ex id (map (term_any_free wanted) arguments)"

definition equations_any_free :: "(name \<Rightarrow> bool) \<Rightarrow> equations \<Rightarrow> bool" where
  "equations_any_free wanted system \<longleftrightarrow>
    list_ex (\<lambda>(x, e). wanted x \<or> term_any_free wanted e) system"

text \<open>Only quantifiers bind: every variable that a program reads or writes counts as free.\<close>

primrec any_free :: "(name \<Rightarrow> bool) \<Rightarrow> formula \<Rightarrow> bool"
  and program_any_free :: "(name \<Rightarrow> bool) \<Rightarrow> program \<Rightarrow> bool"
where
  "any_free wanted Truth \<longleftrightarrow> False"
| "any_free wanted Falsity \<longleftrightarrow> False"
| "any_free wanted (Compare r a b) \<longleftrightarrow> term_any_free wanted a \<or> term_any_free wanted b"
| "any_free wanted (Predicate f arguments) \<longleftrightarrow> list_ex (term_any_free wanted) arguments"
| "any_free wanted (Not p) \<longleftrightarrow> any_free wanted p"
| "any_free wanted (And p q) \<longleftrightarrow> any_free wanted p \<or> any_free wanted q"
| "any_free wanted (Or p q) \<longleftrightarrow> any_free wanted p \<or> any_free wanted q"
| "any_free wanted (Imply p q) \<longleftrightarrow> any_free wanted p \<or> any_free wanted q"
| "any_free wanted (Equiv p q) \<longleftrightarrow> any_free wanted p \<or> any_free wanted q"
| "any_free wanted (ForAll bound p) \<longleftrightarrow> any_free (\<lambda>x. wanted x \<and> x \<noteq> bound) p"
| "any_free wanted (ThereExists bound p) \<longleftrightarrow> any_free (\<lambda>x. wanted x \<and> x \<noteq> bound) p"
| "any_free wanted (Box a p) \<longleftrightarrow> program_any_free wanted a \<or> any_free wanted p"
| "any_free wanted (Diamond a p) \<longleftrightarrow> program_any_free wanted a \<or> any_free wanted p"
| "program_any_free wanted (Assign x e) \<longleftrightarrow> wanted x \<or> term_any_free wanted e"
| "program_any_free wanted (AssignAny x) \<longleftrightarrow> wanted x"
| "program_any_free wanted (Test p) \<longleftrightarrow> any_free wanted p"
| "program_any_free wanted (Ode system p) \<longleftrightarrow> equations_any_free wanted system \<or> any_free wanted p"
| "program_any_free wanted (Sequence a b) \<longleftrightarrow> program_any_free wanted a \<or> program_any_free wanted b"
| "program_any_free wanted (Choice a b) \<longleftrightarrow> program_any_free wanted a \<or> program_any_free wanted b"
| "program_any_free wanted (Loop a) \<longleftrightarrow> program_any_free wanted a"
| "program_any_free wanted (DualGame a) \<longleftrightarrow> program_any_free wanted a"

definition named :: "name \<Rightarrow> name \<Rightarrow> bool" where
  "named x y \<longleftrightarrow> y = x"

abbreviation term_mentions :: "name \<Rightarrow> term \<Rightarrow> bool" where
  "term_mentions x \<equiv> term_any_free (named x)"

abbreviation mentions :: "name \<Rightarrow> formula \<Rightarrow> bool" where
  "mentions x \<equiv> any_free (named x)"

definition "defines" :: "equations \<Rightarrow> name \<Rightarrow> bool" where
  "defines system x \<longleftrightarrow> map_of system x \<noteq> None"

text \<open>The variables that some run may change.\<close>

primrec written :: "program \<Rightarrow> name list" where
  "written (Assign x e) = [x]"
| "written (AssignAny x) = [x]"
| "written (Test p) = []"
| "written (Ode system domain) = map fst system"
| "written (Sequence a b) = written a @ written b"
| "written (Choice a b) = written a @ written b"
| "written (Loop a) = written a"
| "written (DualGame a) = written a"

definition among :: "name list \<Rightarrow> name \<Rightarrow> bool" where
  "among names x \<longleftrightarrow> list_ex (named x) names"

lemma among_iff: "among names x \<longleftrightarrow> x \<in> set names"
  by (simp add: among_def named_def list_ex_iff)

lemma among_defines [simp]: "among (map fst system) = defines system"
  by (simp add: fun_eq_iff among_iff defines_def map_of_eq_None_iff del: not_None_eq)

definition same_except :: "(name \<Rightarrow> bool) \<Rightarrow> state \<Rightarrow> state \<Rightarrow> bool" where
  "same_except changed s s' \<longleftrightarrow> (\<forall>x. \<not> changed x \<longrightarrow> s x = s' x)"

lemma same_except_refl [simp]: "same_except changed s s"
  by (simp add: same_except_def)

lemma same_except_sym: "same_except changed s s' \<Longrightarrow> same_except changed s' s"
  by (simp add: same_except_def)

lemma same_except_trans:
  "same_except changed s s' \<Longrightarrow> same_except changed s' s'' \<Longrightarrow> same_except changed s s''"
  by (simp add: same_except_def)

lemma same_except_update: "same_except (named x) (s(x := v)) s"
  by (simp add: same_except_def named_def)

lemma same_except_both: "same_except changed s s' \<Longrightarrow> same_except changed (s(x := v)) (s'(x := v))"
  by (simp add: same_except_def)

lemma same_except_bound:
  "same_except changed s s' \<Longrightarrow> same_except (\<lambda>y. changed y \<and> y \<noteq> x) (s(x := v)) (s'(x := v))"
  by (simp add: same_except_def)

lemma lookup_unmentioned:
  assumes "\<not> equations_any_free wanted system" and "map_of system x = Some e"
  shows "\<not> wanted x" and "\<not> term_any_free wanted e"
  using assms(1) map_of_SomeD [OF assms(2)] by (auto simp: equations_any_free_def list_ex_iff)

lemma solvesI:
  assumes "\<And>x e. map_of system x = Some e \<Longrightarrow>
      ((\<lambda>u. flow u x) has_real_derivative value M e (flow t)) (at t)"
    and "\<And>x u. map_of system x = None \<Longrightarrow> flow u x = flow 0 x"
  shows "solves M system flow t"
  unfolding solves_def option.split [where P = "\<lambda>b. b"] using assms by blast

lemma solves_moving:
  "solves M system flow t \<Longrightarrow> map_of system x = Some e \<Longrightarrow>
    ((\<lambda>u. flow u x) has_real_derivative value M e (flow t)) (at t)"
  unfolding solves_def option.split [where P = "\<lambda>b. b"] by blast

lemma solves_resting: "solves M system flow t \<Longrightarrow> map_of system x = None \<Longrightarrow> flow u x = flow 0 x"
  unfolding solves_def option.split [where P = "\<lambda>b. b"] by blast

lemma solves_constant: "solves M system flow t \<Longrightarrow> same_except (defines system) (flow 0) (flow u)"
  using solves_resting [of M system flow t _ u] by (simp add: same_except_def defines_def)

lemma run_writes: "run M a s s' \<Longrightarrow> same_except (among (written a)) s s'"
proof (induction a arbitrary: s s' rule: program_induction)
  case (Ode system domain)
  then show ?case by (auto intro!: solves_constant [of M system _ 0])
next
  case (Loop a)
  from Loop.prems have "(run M a)\<^sup>*\<^sup>* s s'" by simp
  then show ?case by induction (auto dest: Loop.IH intro: same_except_trans)
next
  case (Sequence a b)
  then obtain middle where "run M a s middle" and "run M b middle s'" by auto
  from Sequence.IH(1) [OF this(1)] Sequence.IH(2) [OF this(2)] show ?case
    by (simp add: same_except_def among_iff)
qed (auto simp: same_except_def among_iff)

lemma unmentioned_unwritten: "\<not> program_any_free (named x) a \<Longrightarrow> \<not> among (written a) x"
  unfolding among_iff
  by (induction a rule: program_induction) (auto simp: named_def equations_any_free_def list_ex_iff)

end
