section \<open>A formula of DAL, dTL or PdTL depends on its own names alone\<close>

theory ExtendedNames
  imports "Dtl/TraceParts"
begin

primrec extended_names :: "extended \<Rightarrow> name list" where
  "extended_names (Plain p) = formula_names p"
| "extended_names (ExtNot p) = extended_names p"
| "extended_names (ExtAnd p q) = extended_names p @ extended_names q"
| "extended_names (ExtOr p q) = extended_names p @ extended_names q"
| "extended_names (ExtImply p q) = extended_names p @ extended_names q"
| "extended_names (ExtEquiv p q) = extended_names p @ extended_names q"
| "extended_names (ExtForAll x p) = x # extended_names p"
| "extended_names (ExtThereExists x p) = x # extended_names p"
| "extended_names (ExtBox a p) = extended_program_names a @ extended_names p"
| "extended_names (ExtDiamond a p) = extended_program_names a @ extended_names p"
| "extended_names (BoxAlways a p) = extended_program_names a @ extended_names p"
| "extended_names (DiamondEventually a p) = extended_program_names a @ extended_names p"
| "extended_names (BoxEventually a p) = extended_program_names a @ extended_names p"
| "extended_names (DiamondAlways a p) = extended_program_names a @ extended_names p"
| "extended_names (AlmostAlways a p) = extended_program_names a @ extended_names p"
| "extended_names (AlmostAlwaysIn a moved p) = moved @ extended_program_names a @ extended_names p"
| "extended_names (Closure moved p) = moved @ extended_names p"

abbreviation timed_names :: "timed \<Rightarrow> name list" where
  "timed_names a \<equiv> extended_program_names (untimed a)"

lemma in_time_names [simp]: "timed_names (in_time a) = extended_program_names a"
proof -
  have "timed_names (plain_in_time b) = program_names b" for b by (induction b rule: program_induction) simp_all
  then show ?thesis by (induction a) simp_all
qed

subsection \<open>Predicates\<close>

context
  fixes own M M'
  assumes same: "alike own M M'"
begin

lemma parts_alike:
  assumes "\<And>system domain. avoids own (program_names (Ode system domain)) \<Longrightarrow>
    flowing system domain = flowing' system domain"
  shows "avoids own (timed_names a) \<Longrightarrow> at_each_part M P flowing a = at_each_part M' P flowing' a"
  by (induction a; intro ext) (simp_all add: assms extended_run_alike [OF same])

lemma traces_alike:
  assumes "avoids own (timed_names a)"
  shows "on_all_traces M P a = on_all_traces M' P a" and "on_some_trace M P a = on_some_trace M' P a"
    and "almost_always M moving P a = almost_always M' moving P a"
proof -
  note equal = solves_alike [OF same] holds_alike [OF same]
  show "on_all_traces M P a = on_all_traces M' P a"
    unfolding on_all_traces_def by (intro parts_alike assms) (simp only: run_alike [OF same])
  from assms have "runs_within M P a = runs_within M' P a"
    by (induction a) (simp_all add: extended_run_alike [OF same] run_alike [OF same] flows_to_def [abs_def] equal)
  then show "on_some_trace M P a = on_some_trace M' P a" by (simp add: on_some_trace_def [abs_def])
  show "almost_always M moving P a = almost_always M' moving P a"
    unfolding almost_always_def by (intro parts_alike assms) (simp add: hardly_fails_def [abs_def] equal)
qed

theorem extended_alike: "avoids own (extended_names p) \<Longrightarrow> extended_holds M p = extended_holds M' p"
  by (induction p; intro ext) (simp_all add: holds_alike [OF same] extended_run_alike [OF same] traces_alike)

end

subsection \<open>Variables\<close>

lemma box_ignores:
  "avoids own (extended_program_names a) \<Longrightarrow> ignores own P \<Longrightarrow> ignores own (\<lambda>s. \<forall>s'. extended_run M a s s' \<longrightarrow> P s')"
  using after_ignores [OF extended_runs_mimic, of own a P True M] by simp

lemma parts_ignore:
  assumes "ignores own P"
    and "\<And>system domain. avoids own (program_names (Ode system domain)) \<Longrightarrow> ignores own (flowing system domain)"
  shows "avoids own (timed_names a) \<Longrightarrow> ignores own (at_each_part M P flowing a)"
  by (induction a; unfold at_each_part.simps [abs_def])
    (simp_all add: assms ignores_both [where join = conj] box_ignores del: extended_run.simps)

lemma ode_box_ignores:
  "avoids own (program_names a) \<Longrightarrow> ignores own P \<Longrightarrow> ignores own (\<lambda>s. after True (run M a s) P)"
  by (intro after_ignores runs_mimic program_avoids)

lemma within_mimics:
  assumes "ignores own P"
  shows "avoids own (timed_names a) \<Longrightarrow> mimics own (runs_within M P a) (runs_within M P a)"
proof (induction a)
  case (Instant a)
  then have "mimics own (extended_run M a) (extended_run M a)" by (simp add: extended_runs_mimic)
  then show ?case unfolding runs_within.simps mimics_def using ignoresD [OF assms] by meson
next
  case (Testing p)
  then show ?case unfolding runs_within.simps by (intro runs_mimic program_avoids) simp
next
  case (Evolving system domain)
  then show ?case unfolding runs_within.simps
    by (intro flows_mimic)
      (simp_all add: equations_avoid ignoresD [OF assms] ignoresD [OF holds_ignores, of own domain])
qed (simp_all add: mimics_parts)

lemma closure_ignores:
  assumes "ignores own P"
  shows "ignores own (in_closure moving P)"
  unfolding in_closure_def
proof (intro ignoresI allI impI, goal_cases)
  case (1 s z margin)
  then obtain near where "P near" "\<forall>x. \<not> moving x \<longrightarrow> s x = near x" "\<forall>x. \<bar>near x - s x\<bar> < margin" by blast
  with 1(1,3) ignoresD [OF assms mixed_same(1), of near z] show ?case
    by (intro exI [of _ "mixed own z near"]) (simp add: mixed_def same_except_def, metis)
qed

lemma hardly_ignores:
  assumes "avoids own (program_names (Ode system domain))" and "ignores own P"
  shows "ignores own (hardly_fails M P system domain)"
  unfolding hardly_fails_def
proof (intro ignoresI allI impI, goal_cases)
  case (1 s z flow duration)
  from assms(1) have "\<not> equations_any_free own system" "\<not> any_free own domain"
    by (simp_all add: equations_avoid formula_avoids)
  with 1(2) [rule_format, of "\<lambda>u. mixed own s (flow u)" duration] 1(3,4) show ?case
    by (simp add: mixed_back [OF same_except_sym [OF 1(1)]] solves_mixed holds_same [OF mixed_same(2)]
        ignoresD [OF assms(2) mixed_same(2)])
qed

lemma traces_ignore:
  assumes "avoids own (timed_names a)" and "ignores own P"
  shows "ignores own (on_all_traces M P a)" and "ignores own (on_some_trace M P a)"
    and "ignores own (almost_always M moving P a)"
proof -
  show "ignores own (on_all_traces M P a)"
    unfolding on_all_traces_def by (intro parts_ignore ode_box_ignores assms)
  from ignores_both [OF assms(2) after_ignores [OF within_mimics [OF assms(2,1)]], of "\<lambda>_. True" conj False M]
  show "ignores own (on_some_trace M P a)" by (simp add: on_some_trace_def [abs_def] ignores_def [of own "\<lambda>_. True"])
  show "ignores own (almost_always M moving P a)"
    unfolding almost_always_def by (intro parts_ignore closure_ignores hardly_ignores assms)
qed

theorem extended_ignores: "avoids own (extended_names p) \<Longrightarrow> ignores own (extended_holds M p)"
proof (induction p)
  case (ExtDiamond a p)
  with after_ignores [OF extended_runs_mimic, of own a "extended_holds M p" False M] show ?case
    by (simp add: extended_holds.simps(10) [abs_def])
qed (simp_all add: temporal_holds [abs_def] extended_holds.simps(1-9,15-17) [abs_def] holds_ignores ignores_not
    ignores_both [where join = conj] ignores_both [where join = disj] ignores_both [where join = implies]
    ignores_both [where join = "(=)"] ignores_bound [where quantifier = HOL.All] ignores_bound [where quantifier = Ex]
    box_ignores traces_ignore closure_ignores)

lemma only_its_names: "ignores (outside (extended_names p)) (extended_holds M p)"
  by (simp add: extended_ignores avoids_outside)

end
