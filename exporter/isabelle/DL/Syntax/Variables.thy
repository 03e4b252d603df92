section \<open>Which variables a piece of syntax reads and writes, and that no others matter\<close>

theory Variables
  imports Basics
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

subsection \<open>Coincidence\<close>

lemma value_same:
  "same_except changed s s' \<Longrightarrow> \<not> term_any_free changed e \<Longrightarrow> value M e s = value M e s'"
  by (induction e) (auto simp: same_except_def list_ex_iff cong: map_cong)

lemma solves_same:
  assumes unused: "\<not> equations_any_free changed system"
    and same: "\<And>u. same_except changed (flow u) (flow' u)"
    and resting: "\<And>u x. changed x \<Longrightarrow> flow' u x = flow' 0 x"
    and solved: "solves M system flow t"
  shows "solves M system flow' t"
proof (rule solvesI)
  fix x e
  assume found: "map_of system x = Some e"
  note unmentioned = lookup_unmentioned [OF unused found]
  then have "flow' u x = flow u x" for u using same by (simp add: same_except_def)
  then show "((\<lambda>u. flow' u x) has_real_derivative value M e (flow' t)) (at t)"
    using solves_moving [OF solved found] value_same [OF same unmentioned(2)] by simp
next
  fix x u
  assume "map_of system x = None"
  then show "flow' u x = flow' 0 x"
    using solves_resting [OF solved, of x u] resting [of x u] same [of u] same [of 0]
    by (cases "changed x") (simp_all add: same_except_def)
qed

lemma coincidence:
  "\<not> any_free changed p \<Longrightarrow> same_except changed s s' \<Longrightarrow> holds M p s \<longleftrightarrow> holds M p s'"
  "\<not> program_any_free changed a \<Longrightarrow> same_except changed s s' \<Longrightarrow> run M a s final \<Longrightarrow>
    \<exists>final'. run M a s' final' \<and> same_except changed final final'"
proof (induction p and a arbitrary: changed s s' and changed s s' final)
  case (Compare r a b)
  then show ?case by (simp add: value_same [of changed s s'])
next
  case (Predicate f arguments)
  then show ?case by (simp add: value_same [of changed s s'] list_ex_iff cong: map_cong)
next
  case (ForAll x p)
  with ForAll.IH [OF _ same_except_bound [OF ForAll.prems(2)]] show ?case
    by (simp only: holds.simps any_free.simps not_False_eq_True)
next
  case (ThereExists x p)
  with ThereExists.IH [OF _ same_except_bound [OF ThereExists.prems(2)]] show ?case
    by (simp only: holds.simps any_free.simps not_False_eq_True)
next
  case (Box a p)
  then show ?case using same_except_sym [OF Box.prems(2)] unfolding holds.simps any_free.simps by meson
next
  case (Diamond a p)
  then show ?case using same_except_sym [OF Diamond.prems(2)] unfolding holds.simps any_free.simps by meson
next
  case (Assign x e)
  then show ?case by (simp add: value_same [of changed s s'] same_except_both del: fun_upd_apply)
next
  case (AssignAny x)
  then show ?case unfolding run.simps by (blast intro: same_except_both)
next
  case (Ode system domain)
  then obtain flow duration where ends: "0 \<le> duration" "flow 0 = s" "flow duration = final"
    and along: "\<forall>t \<in> {0..duration}. solves M system flow t \<and> holds M domain (flow t)"
    by auto
  define flow' where "flow' u x = (if changed x then s' x else flow u x)" for u x
  have same: "same_except changed (flow u) (flow' u)" for u
    by (simp add: same_except_def flow'_def)
  have "flow' 0 = s'" using Ode.prems(2) ends by (auto simp: same_except_def flow'_def)
  moreover have "solves M system flow' t" if "solves M system flow t" for t
    using Ode.prems(1) by (intro solves_same [OF _ same _ that]) (simp_all add: flow'_def)
  moreover have "holds M domain (flow t) \<longleftrightarrow> holds M domain (flow' t)" for t
    using Ode.prems(1) Ode.IH [OF _ same] by simp
  ultimately show ?case using ends along same [of duration] unfolding run.simps by blast
next
  case (Loop a)
  from Loop.prems have "(run M a)\<^sup>*\<^sup>* s final" and unused: "\<not> program_any_free changed a" by simp_all
  from this(1) show ?case unfolding run.simps
    by induction (use Loop.prems(2) Loop.IH [OF unused] in \<open>meson rtranclp.intros\<close>)+
qed (unfold holds.simps run.simps any_free.simps program_any_free.simps; meson)+

lemma holds_same: "same_except changed s s' \<Longrightarrow> \<not> any_free changed p \<Longrightarrow> holds M p s \<longleftrightarrow> holds M p s'"
  by (rule coincidence(1))

lemma value_update: "\<not> term_mentions x e \<Longrightarrow> value M e (s(x := v)) = value M e s"
  by (rule value_same [OF same_except_update])

lemma holds_update: "\<not> mentions x p \<Longrightarrow> holds M p (s(x := v)) \<longleftrightarrow> holds M p s"
  by (rule holds_same [OF same_except_update])

end
