section \<open>Polynomial solutions of triangular systems\<close>

theory Solution
  imports "../Algebra/Expansion" Flow
begin

text \<open>
  In the solution's order, a right-hand side mentions only earlier variables, which makes the
  solution unique, and a solution mentions no later one.
\<close>

fun triangular :: "equations \<Rightarrow> equations \<Rightarrow> bool" where
  "triangular system [] \<longleftrightarrow> True"
| "triangular system ((x, y) # later) \<longleftrightarrow> defines system x \<and> \<not> defines later x \<and>
    \<not> evolves ((x, y) # later) (lie system (Var x)) \<and> \<not> evolves later y \<and> triangular system later"

definition solved_for :: "equations \<Rightarrow> name \<Rightarrow> term" where
  "solved_for solution x = (case map_of solution x of Some y \<Rightarrow> y | None \<Rightarrow> Var x)"

text \<open>\<open>y\<close> starts at \<open>x\<close>, and its derivative by \<open>t\<close> is what the system asks for.\<close>

fun solves_equation :: "equations \<Rightarrow> equations \<Rightarrow> name \<Rightarrow> name \<times> term \<Rightarrow> bool" where
  "solves_equation system solution t (x, y) \<longleftrightarrow> defines system x \<and> polynomial_in t y \<and>
    same_polynomial (term_substitute t (natural 0) y) (Var x) \<and>
    same_polynomial (lie (clock t) y) (map_variables (solved_for solution) (lie system (Var x)))"

definition check_solution :: "equations \<Rightarrow> name \<Rightarrow> equations \<Rightarrow> bool" where
  "check_solution system t solution \<longleftrightarrow> list_all (defines solution) (map fst system) \<and>
    triangular system solution \<and> list_all (solves_equation system solution t) solution"

fun at_time :: "equations \<Rightarrow> formula \<Rightarrow> formula" where
  "at_time [] p = p"
| "at_time ((x, y) # later) p = at_time later (substitute x y p)"

definition stays :: "equations \<Rightarrow> name \<Rightarrow> name \<Rightarrow> formula \<Rightarrow> formula" where
  "stays solution t s domain = ForAll s
    (Imply (And (Compare LessEqual (natural 0) (Var s)) (Compare LessEqual (Var s) (Var t)))
      (substitute t (Var s) (at_time solution domain)))"

definition ode_solve :: "signed \<Rightarrow> formula \<Rightarrow> name \<Rightarrow> name \<Rightarrow> equations \<Rightarrow> inference option" where
  "ode_solve f modality t s solution = (
    let solved = \<lambda>system quantifier connective domain post.
      if \<not> (mentions t modality \<or> mentions s modality \<or> s = t) \<and>
        \<not> list_ex (term_mentions s) (map snd solution) \<and> check_solution system t solution
      then rewriting f modality (quantifier t (connective (compare_zero GreaterEqual (Var t))
        (connective (stays solution t s domain) (at_time solution post))))
      else None
    in case modality of
      Box (Ode system domain) post \<Rightarrow> solved system ForAll Imply domain post
    | Diamond (Ode system domain) post \<Rightarrow> solved system ThereExists And domain post
    | _ \<Rightarrow> None)"

definition mapped_state :: "interpretation \<Rightarrow> equations \<Rightarrow> state \<Rightarrow> state" where
  "mapped_state M solution s = (\<lambda>x. value M (solved_for solution x) s)"

text \<open>No solution mentions a later variable, so substituting in turn is substituting at once.\<close>

lemma holds_at_time:
  "triangular system solution \<Longrightarrow>
    holds M (at_time solution p) s \<longleftrightarrow> holds M p (mapped_state M solution s)"
proof (induction solution p rule: at_time.induct)
  case (2 x y later p)
  have "same_except (defines later) (mapped_state M later s) s"
    by (simp add: same_except_def defines_def mapped_state_def solved_for_def)
  with "2.prems" have "value M y (mapped_state M later s) = value M y s" by (simp add: value_same)
  moreover have "mapped_state M ((x, y) # later) s = (mapped_state M later s)(x := value M y s)"
    by (simp add: mapped_state_def solved_for_def fun_eq_iff fun_upd_apply)
  ultimately show ?case using 2 by (simp only: at_time.simps triangular.simps holds_substitute)
qed (simp add: mapped_state_def solved_for_def)

lemma triangular_unique:
  assumes "triangular system solution"
    and "\<forall>u \<in> {0..duration}. same_except (defines solution) (flow u) (flow' u)"
    and start: "flow 0 = flow' 0"
    and solved: "\<And>u. u \<in> {0..duration} \<Longrightarrow> solves M system flow u"
      "\<And>u. u \<in> {0..duration} \<Longrightarrow> solves M system flow' u"
  shows "\<forall>u \<in> {0..duration}. flow u = flow' u"
  using assms(1,2)
proof (induction solution)
  case Nil
  then show ?case by (simp add: same_except_def defines_def fun_eq_iff)
next
  case (Cons first later)
  obtain x y where first: "first = (x, y)" by (cases first)
  with Cons.prems(1) obtain e where found: "map_of system x = Some e"
    by (auto simp: defines_def)
  with Cons.prems first have same: "value M e (flow u) = value M e (flow' u)"
    if "u \<in> {0..duration}" for u
    using that by (intro value_same [of "defines (first # later)"]) (simp_all add: lie_def)
  have "flow u x = flow' u x" if "u \<in> {0..duration}" for u
    by (rule same_rate_same_value [OF solves_moving [OF solved(1) found] _ _ that])
      (simp_all add: start same solves_moving [OF solved(2) found])
  moreover have "flow u z = flow' u z" if "u \<in> {0..duration}" "z \<noteq> x" "\<not> defines later z" for u z
    using Cons.prems(2) [unfolded same_except_def, rule_format, OF that(1), of z] that(2,3)
    by (simp add: first defines_def)
  ultimately have "flow u z = flow' u z" if "u \<in> {0..duration}" "\<not> defines later z" for u z
    using that by (cases "z = x") simp_all
  then have "\<forall>u \<in> {0..duration}. same_except (defines later) (flow u) (flow' u)"
    by (simp add: same_except_def)
  moreover have "triangular system later" using Cons.prems(1) by (simp add: first)
  ultimately show ?case by (intro Cons.IH)
qed

locale solved_system =
  fixes M :: "interpretation" and system solution :: equations and t :: name
  assumes checked: "check_solution system t solution"
    and time_unused: "\<not> equations_any_free (named t) system"
begin

definition trajectory :: "state \<Rightarrow> real \<Rightarrow> state" where
  "trajectory start u x =
    (case map_of solution x of Some y \<Rightarrow> value M y (start(t := u)) | None \<Rightarrow> start x)"

lemma trajectory_mapped:
  "same_except (named t) (mapped_state M solution (start(t := u))) (trajectory start u)"
  by (simp add: same_except_def named_def mapped_state_def solved_for_def trajectory_def
      split: option.split)

lemma solution_ordered: "triangular system solution"
  using checked by (simp add: check_solution_def)

lemma solution_entry: "map_of solution x = Some y \<Longrightarrow> solves_equation system solution t (x, y)"
  using checked unfolding check_solution_def list_all_iff by (blast dest: map_of_SomeD)

lemma same_variables: "defines solution x \<longleftrightarrow> defines system x"
proof
  show "defines solution x \<Longrightarrow> defines system x" using solution_entry by (auto simp: defines_def)
  show "defines system x \<Longrightarrow> defines solution x"
    using checked among_iff [of "map fst system" x]
    unfolding check_solution_def list_all_iff among_defines by blast
qed

lemma trajectory_start [simp]: "trajectory start 0 = start"
  by (auto simp: trajectory_def fun_eq_iff split: option.split
      dest!: solution_entry same_polynomial_sound [where M = M and s = start])

lemma trajectory_solves: "solves M system (trajectory start) u"
proof (rule solvesI)
  fix x e
  assume found: "map_of system x = Some e"
  with same_variables [of x] obtain y where y: "map_of solution x = Some y" by (auto simp: defines_def)
  from solution_entry [OF y] found have "polynomial_in t y"
    and same: "same_polynomial (lie (clock t) y) (map_variables (solved_for solution) e)"
    by (simp_all add: lie_def)
  have "value M (lie (clock t) y) (start(t := u)) = value M e (trajectory start u)"
    using value_same [OF trajectory_mapped lookup_unmentioned(2) [OF time_unused found]]
    by (simp add: same_polynomial_sound [OF same] value_map_variables mapped_state_def)
  with polynomial_derivative_sound [OF \<open>polynomial_in t y\<close>, of M start u]
  show "has_rate (\<lambda>v. trajectory start v x) u (value M e (trajectory start u))"
    by (simp add: trajectory_def [of _ _ x] y)
next
  fix x v
  assume "map_of system x = None"
  with same_variables [of x] have "map_of solution x = None" by (auto simp: defines_def)
  then show "trajectory start v x = trajectory start 0 x" by (simp add: trajectory_def)
qed

lemma run_trajectory:
  "run M (Ode system domain) start final \<longleftrightarrow> (\<exists>duration \<ge> 0. final = trajectory start duration \<and>
    (\<forall>u \<in> {0..duration}. holds M domain (trajectory start u)))" (is "?run \<longleftrightarrow> ?solved")
proof
  assume ?run
  then obtain flow duration where ends: "0 \<le> duration" "flow 0 = start" "flow duration = final"
    and along: "follows M system domain flow duration"
    unfolding run_ode by blast
  have "same_except (defines solution) (flow u) (trajectory start u)" if "u \<in> {0..duration}" for u
    using solves_constant [OF followsD(1) [OF along that], of u]
      solves_constant [OF trajectory_solves [of start], of u] ends(2)
    by (simp add: same_except_def same_variables)
  then have "\<forall>u \<in> {0..duration}. flow u = trajectory start u"
    by (intro triangular_unique [OF solution_ordered _ _ followsD(1) [OF along] trajectory_solves])
      (simp_all add: ends)
  with ends followsD(2) [OF along] show ?solved by (intro exI [of _ duration]) auto
next
  assume ?solved
  then show ?run unfolding run.simps using trajectory_solves trajectory_start by blast
qed

lemma holds_trajectory:
  "\<not> mentions t p \<Longrightarrow> holds M (at_time solution p) (start(t := u)) \<longleftrightarrow> holds M p (trajectory start u)"
  by (simp add: holds_at_time [OF solution_ordered] holds_same [OF trajectory_mapped])

lemma holds_stays:
  assumes "\<not> mentions t domain" and "\<not> mentions s domain" and "s \<noteq> t"
    and "\<not> list_ex (term_mentions s) (map snd solution)"
  shows "holds M (stays solution t s domain) (start(t := duration)) \<longleftrightarrow>
    (\<forall>u \<in> {0..duration}. holds M domain (trajectory start u))"
proof -
  have "same_except (named s) (trajectory (start(s := u)) u) (trajectory start u)" for u
    using assms(3,4)
    by (auto simp: same_except_def named_def [of s] trajectory_def list_ex_iff fun_upd_twist [of s t]
        intro!: value_update dest!: map_of_SomeD split: option.split)
  note moment_unused = holds_same [OF this assms(2)]
  have "start(t := duration, s := u, t := u) = start(s := u, t := u)" for u
    by (simp add: fun_eq_iff fun_upd_apply)
  then show ?thesis using assms(1,3) by (auto simp: stays_def holds_trajectory moment_unused)
qed

end

lemma ode_solve_sound: "sound (ode_solve f modality t s solution)"
proof -
  note meaning = solved_system.run_trajectory solved_system.holds_trajectory solved_system.holds_stays
  show ?thesis unfolding ode_solve_def Let_def
    by (auto simp: meaning [OF solved_system.intro] holds_box holds_diamond simp del: run.simps holds.simps(12,13)
        intro!: rewriting_equivalent split: formula.split program.split; blast)
qed

end
