section \<open>PdTL: closures and what holds almost always, as formulas of plain dL\<close>

text \<open>\<open>key\<close> is the postcondition, \<open>p\<close> its reduction, and \<open>moving\<close> says which variables the closure moves.\<close>

theory Pdtl
  imports "../Dtl/Dtl" Rarely
begin

subsection \<open>Closures\<close>

definition movable :: "(name \<Rightarrow> bool) \<Rightarrow> extended \<Rightarrow> name list" where
  "movable moving key = filter moving (in_order (extended_names key))"

lemma closure_in_names:
  assumes "in_closure first (extended_holds M key) s" and "\<And>x. x \<in> set (extended_names key) \<Longrightarrow> first x \<Longrightarrow> second x"
  shows "in_closure second (extended_holds M key) s"
  by (rule closure_moving [OF assms(1) ignores_fewer [OF only_its_names]]) (use assms(2) in \<open>auto simp: outside_iff\<close>)

definition closure_above :: "guidance \<Rightarrow> extended \<Rightarrow> formula \<Rightarrow> name list \<Rightarrow> name list \<Rightarrow> formula" where
  "closure_above g key p names moved = (let
    limits = by_advice g (AboutFormula key)
      (\<lambda>told. case told of Approach h directions \<Rightarrow> [by_approach g names p h directions] | _ \<Rightarrow> []);
    exact = by_advice g (AboutFormula key) (\<lambda>told. if told = Exact then [exactly True p moved] else [])
    in any_of (limits @ p # (if exact = [] then [] else [any_of exact])))"

lemma closure_above_sound:
  assumes "holds M (closure_above g key p names moved) s" and "set moved \<subseteq> set names"
    and kept: "ignores (is_own g) P" and goals: "\<And>z. holds M p z \<Longrightarrow> P z"
  shows "in_closure (among names) P s"
proof -
  have "in_closure (among names) P s" if "holds M (exactly True p moved) s"
    using that exactly_sound [of True M p moved s] assms(2)
    by (intro closure_mono [OF closure_wider [of "among moved" "holds M p"] goals]) (auto simp: among_iff)
  moreover have "holds M p s \<Longrightarrow> in_closure (among names) P s" by (intro closure_here goals)
  moreover note by_approach_sound [of M g names p _ _ s P, OF _ kept goals]
  ultimately show ?thesis using assms(1)
    by (auto simp: closure_above_def Let_def split: advice.split_asm if_split_asm)
qed

definition closure_below :: "guidance \<Rightarrow> extended \<Rightarrow> formula \<Rightarrow> name list \<Rightarrow> name list \<Rightarrow> formula" where
  "closure_below g key p names moved = (let
    bound = if is_advised g (AboutFormula key) Relax then relax True (map (\<lambda>x. (x, natural 1)) moved) p True else Truth;
    exact = by_advice g (AboutFormula key) (\<lambda>told. if told = Exact then [exactly False p moved] else [])
    in guarded False (\<not> any_free (\<lambda>x. among names x \<and> outside moved x) p)
      (if exact = [] then bound else And bound (any_of exact)))"

lemma closure_below_sound:
  assumes "in_closure (among names) (holds M p) s"
  shows "holds M (closure_below g key p names moved) s"
proof (cases "any_free (\<lambda>x. among names x \<and> outside moved x) p")
  case False
  then have close: "in_closure (among moved) (holds M p) s"
    unfolding outside_def by (intro closure_moving [OF assms] ignoresI) (simp add: holds_same)
  then have "holds M (relax True (map (\<lambda>x. (x, natural 1)) moved) p True) s"
    by (intro relax_sound) (simp add: comp_def flip: among_defines)
  moreover from close have "holds M (exactly False p moved) s" using exactly_sound [of False] by simp
  ultimately show ?thesis
    by (auto simp: closure_below_def Let_def guarded_holds by_advice_def split: if_split_asm)
qed (simp add: closure_below_def Let_def guarded_holds)

text \<open>The closure of a plain formula may be abbreviated, with the variables that matter.\<close>

definition can_be_named :: "(name \<Rightarrow> bool) \<Rightarrow> name list \<Rightarrow> extended \<Rightarrow> bool" where
  "can_be_named moving moved key \<longleftrightarrow>
    (case key of Plain q \<Rightarrow> \<not> any_free (\<lambda>x. moving x \<and> outside moved x) q | _ \<Rightarrow> False)"

definition reduced_closure :: "guidance \<Rightarrow> bool \<Rightarrow> (name \<Rightarrow> bool) \<Rightarrow> extended \<Rightarrow> formula \<Rightarrow> formula" where
  "reduced_closure g stronger moving key p = (let names = movable moving key; moved = filter (\<lambda>x. mentions x p) names;
    reduced = (if stronger then closure_above else closure_below) g key p names moved
    in if can_be_named moving moved key then abbreviated g stronger (Closure moved key) reduced else reduced)"

theorem reduced_closure_sound:
  assumes right: "faithful g M" and clean: "avoids (is_own g) (extended_names key)"
    and goals: "\<And>z. toward stronger (holds M p z) (extended_holds M key z)"
  shows "toward stronger (holds M (reduced_closure g stronger moving key p) s)
    (in_closure moving (extended_holds M key) s)"
proof -
  let ?names = "movable moving key" and ?P = "extended_holds M key"
  define moved where "moved = filter (\<lambda>x. mentions x p) ?names"
  have same: "in_closure moving ?P s \<longleftrightarrow> in_closure (among ?names) ?P s"
    by (auto simp: movable_def among_iff elim!: closure_in_names)
  have inner: "toward stronger (holds M ((if stronger then closure_above else closure_below) g key p ?names moved) s)
    (in_closure moving ?P s)"
  proof (cases stronger)
    case True
    with goals closure_above_sound [OF _ _ extended_ignores [OF clean], of M key p ?names moved s M] show ?thesis
      by (simp add: same moved_def)
  next
    case False
    with goals show ?thesis by (auto simp: same intro!: closure_below_sound elim: closure_mono)
  qed
  have "extended_holds M (Closure moved key) s \<longleftrightarrow> in_closure moving ?P s" if "can_be_named moving moved key"
  proof -
    from that have "ignores (\<lambda>x. moving x \<and> x \<notin> set moved) ?P"
      by (intro ignoresI) (simp add: can_be_named_def outside_iff holds_same split: extended.split_asm)
    moreover have "x \<in> set moved \<Longrightarrow> moving x" for x by (simp add: moved_def movable_def)
    ultimately show ?thesis unfolding extended_holds.simps by (blast intro: closure_moving closure_wider)
  qed
  with inner abbreviated_sound [OF right _ inner, of "Closure moved key"] show ?thesis
    unfolding reduced_closure_def Let_def moved_def [symmetric]
    by (cases "can_be_named moving moved key") (simp_all only: if_True if_False toward_simps)
qed

subsection \<open>Differential equations\<close>

text \<open>\<open>about\<close> gives the formula of which an ODE is the whole program, and \<open>limit\<close> is the reduced closure.\<close>

definition along_above :: "guidance \<Rightarrow> (extended_program \<Rightarrow> extended) \<Rightarrow> formula \<Rightarrow> equations \<Rightarrow> formula \<Rightarrow> formula" where
  "along_above g about p system domain = (let ode = Hybrid (Ode system domain);
    crossed = by_advice g (AboutProgram ode) (\<lambda>told. case told of Crossings zeros \<Rightarrow> [zeros] | _ \<Rightarrow> [])
    in abbreviated g True (about ode)
      (any_of (map (\<lambda>zeros. fold Or (map (crossing system) zeros) Falsity) crossed @ [p])))"

definition along_below ::
  "guidance \<Rightarrow> (extended_program \<Rightarrow> extended) \<Rightarrow> (name \<Rightarrow> bool) \<Rightarrow> extended \<Rightarrow> formula \<Rightarrow> formula \<Rightarrow>
    equations \<Rightarrow> formula \<Rightarrow> formula"
where
  "along_below g about moving key p limit system domain =
    guarded False (list_all (\<lambda>x. moving x \<or> outside (extended_names key) x) (map fst system))
      (abbreviated g False (about (Hybrid (Ode system domain)))
        (And limit (never_fails_for_a_while g system domain p)))"

context
  fixes g M about moving key
  assumes right: "faithful g M" and clean: "avoids (is_own g) (extended_names key)"
    and meaning: "\<And>a z. extended_holds M (about a) z \<longleftrightarrow> almost_always M moving (extended_holds M key) (in_time a) z"
begin

lemma along_above_sound:
  assumes box: "holds M (Box (Ode system domain) (along_above g about p system domain)) s"
    and goals: "\<And>z. holds M p z \<Longrightarrow> extended_holds M key z"
  shows "hardly_fails M (extended_holds M key) system domain s"
proof -
  define crossed where "crossed = by_advice g (AboutProgram (Hybrid (Ode system domain)))
    (\<lambda>told. case told of Crossings zeros \<Rightarrow> [zeros] | _ \<Rightarrow> [])"
  have some: "holds M (fold Or ways r) z \<longleftrightarrow> holds M r z \<or> (\<exists>q \<in> set ways. holds M q z)" for ways r z
    by (induction ways arbitrary: r) auto
  note each = box [unfolded holds_box_ode along_above_def Let_def, folded crossed_def, rule_format]
  show ?thesis
    by (rule rarely_shown [where zeros = "concat crossed"], drule abbreviated_cases(1) [OF right each])
      (auto simp: meaning almost_always_def some goals)
qed

lemma along_below_sound:
  assumes close: "in_closure moving (extended_holds M key) s"
    and rarely: "hardly_fails M (extended_holds M key) system domain s"
    and plain: "avoids (is_own g) (program_names (Ode system domain))"
    and goals: "\<And>z. extended_holds M key z \<Longrightarrow> holds M p z"
    and closed: "\<And>z. in_closure moving (extended_holds M key) z \<Longrightarrow> holds M limit z"
  shows "holds M (Box (Ode system domain) (along_below g about moving key p limit system domain)) s"
  unfolding holds_box_ode along_below_def guarded_holds if_bool_eq_conj
proof (intro allI conjI impI, goal_cases)
  case (1 z)
  note later = rarely_later [OF rarely 1(1)]
  have "in_closure moving (extended_holds M key) z" if "z \<noteq> s"
    by (rule closure_in_names [OF rarely_closure [OF rarely 1(1) that]])
      (use 1(2) in \<open>auto simp: list_all_iff outside_iff defines_def dest!: map_of_SomeD\<close>)
  with close have "in_closure moving (extended_holds M key) z" by blast
  with later closed rarely_not_for_a_while [OF later plain extended_ignores [OF clean] goals] show ?case
    by (intro abbreviated_cases(2) [OF right]) (simp_all add: meaning almost_always_def)
qed simp

end

subsection \<open>Programs\<close>

definition reduced_almost ::
  "guidance \<Rightarrow> bool \<Rightarrow> (extended_program \<Rightarrow> extended) \<Rightarrow> (name \<Rightarrow> bool) \<Rightarrow> extended \<Rightarrow> formula \<Rightarrow> extended_program \<Rightarrow> formula"
where
  "reduced_almost g stronger about moving key p a = (let limit = reduced_closure g stronger moving key p
    in at_parts g stronger limit
      (if stronger then along_above g about p else along_below g about moving key p limit) (in_time a))"

theorem reduced_almost_sound:
  assumes right: "faithful g M" and clean: "avoids (is_own g) (extended_names key)"
    and meaning: "\<And>a z. extended_holds M (about a) z \<longleftrightarrow> almost_always M moving (extended_holds M key) (in_time a) z"
    and goals: "\<And>z. toward stronger (holds M p z) (extended_holds M key z)"
    and "avoids (is_own g) (extended_program_names a)"
  shows "toward stronger (holds M (reduced_almost g stronger about moving key p a) s) (extended_holds M (about a) s)"
  unfolding meaning reduced_almost_def Let_def almost_always_def
proof (intro at_parts_sound closure_ignores hardly_ignores extended_ignores reduced_closure_sound right clean goals,
    goal_cases)
  case (2 system domain s)
  note closed = reduced_closure_sound [OF right clean goals, of moving]
  show ?case
  proof (cases stronger)
    case True
    with closed goals along_above_sound [OF right clean meaning, of system domain p s] show ?thesis
      by (simp del: holds.simps(12))
  next
    case False
    with closed goals along_below_sound [OF right clean meaning _ _ 2, of s p "reduced_closure g stronger moving key p"]
    show ?thesis by (simp del: holds.simps(12))
  qed
qed (use assms(5) in simp_all)

end
