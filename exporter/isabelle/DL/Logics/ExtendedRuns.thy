section \<open>The names in a program of DAL, and what its runs do with the others\<close>

theory ExtendedRuns
  imports ExtendedSemantics Mimicry
begin

declare fun_upd_apply [simp del] wins_flow [simp del] wins_least [simp del] flow_run [simp del]
  function_in.simps [simp del]

lemma with_inputs_same: "with_inputs inputs s chosen \<longleftrightarrow> same_except (among inputs) s chosen"
  by (auto simp: with_inputs_def same_except_def among_iff)

lemma extended_relations:
  "extended_run M (Hybrid c) = run M c"
  "extended_run M (ExtSequence a b) = extended_run M a OO extended_run M b"
  "extended_run M (ExtChoice a b) = sup (extended_run M a) (extended_run M b)"
  "extended_run M (ExtLoop a) = (extended_run M a)\<^sup>*\<^sup>*"
  by (auto simp: fun_eq_iff)

lemma assigned_mapped: "assigned_at_once M changes s s = mapped_state M changes s"
  by (simp add: fun_eq_iff assigned_at_once_def mapped_state_apply)

subsection \<open>Flows\<close>

lemma drives_same: "drives M inputs system domain flow t chosen \<Longrightarrow> same_except (among inputs) (flow t) chosen"
  and drives_domain: "drives M inputs system domain flow t chosen \<Longrightarrow> holds M domain chosen"
  unfolding drives_def with_inputs_same by blast+

lemma drives_moving:
  "drives M inputs system domain flow t chosen \<Longrightarrow> map_of system x = Some e \<Longrightarrow>
    has_rate (\<lambda>u. flow u x) t (value M e chosen)"
  and drives_resting: "drives M inputs system domain flow t chosen \<Longrightarrow> map_of system x = None \<Longrightarrow> flow u x = flow 0 x"
  unfolding drives_def by blast+

lemma drivesI [case_names same domain moving resting]:
  assumes "same_except (among inputs) (flow t) chosen" and "holds M domain chosen"
    and "\<And>x e. map_of system x = Some e \<Longrightarrow> has_rate (\<lambda>u. flow u x) t (value M e chosen)"
    and "\<And>x u. map_of system x = None \<Longrightarrow> flow u x = flow 0 x"
  shows "drives M inputs system domain flow t chosen"
  using assms unfolding drives_def with_inputs_same by blast

lemma drives_constant:
  "drives M inputs system domain flow t chosen \<Longrightarrow> same_except (defines system) (flow 0) (flow u)"
  using drives_resting [of M inputs system domain flow t chosen _ u] by (simp add: same_except_def defines_def)

lemma ode_as_flow: "extended_run M (Flow [] system domain) = run M (Ode system domain)"
proof -
  have "drives M [] system domain flow t chosen \<longleftrightarrow> chosen = flow t \<and> solves M system flow t \<and> holds M domain (flow t)"
    for flow t chosen
    unfolding drives_def with_inputs_same same_except_none solves_def option.split [where P = "\<lambda>b. b"] by blast
  then show ?thesis by (simp add: fun_eq_iff [of "extended_run M _"] fun_eq_iff [of "extended_run M _ _"] flow_run)
qed

lemma flow_mimics:
  assumes unused: "\<not> program_any_free own (Ode system domain)"
  shows "mimics own (extended_run M (Flow inputs system domain)) (extended_run M (Flow inputs system domain))"
proof (rule mimicsI)
  fix s z s'
  assume link: "same_except own s z" and "extended_run M (Flow inputs system domain) s s'"
  then obtain flow duration where ends: "0 \<le> duration" "flow 0 = s" "flow duration = s'"
    and along: "\<forall>t \<in> {0..duration}. \<exists>chosen. drives M inputs system domain flow t chosen"
    unfolding flow_run by blast
  have "drives M inputs system domain (\<lambda>u. mixed own z (flow u)) t (mixed own z chosen)"
    if driven: "drives M inputs system domain flow t chosen" for t chosen
  proof (rule drivesI, goal_cases)
    case 1
    from drives_same [OF driven] show ?case by (simp add: same_except_def mixed_def)
  next
    case 2
    from drives_domain [OF driven] unused show ?case by (simp add: holds_same [OF mixed_same(2)])
  next
    case (3 x e)
    with unused lookup_unmentioned [of own system x e] drives_moving [OF driven 3] show ?case
      by (simp add: value_same [OF mixed_same(2)] mixed_def [of _ _ _ x])
  next
    case (4 x u)
    from drives_resting [OF driven this, of u] show ?case by (simp add: mixed_def)
  qed
  with ends along mixed_back [OF link] have "extended_run M (Flow inputs system domain) z (mixed own z s')"
    unfolding flow_run by (intro exI [of _ "\<lambda>u. mixed own z (flow u)"] exI [of _ duration]) blast
  then show "\<exists>z'. extended_run M (Flow inputs system domain) z z' \<and> same_except own s' z'"
    using mixed_same(1) by blast
qed

subsection \<open>Names\<close>

primrec extended_program_names :: "extended_program \<Rightarrow> name list" where
  "extended_program_names (Hybrid a) = program_names a"
| "extended_program_names (Flow inputs system q) = inputs @ program_names (Ode system q)"
| "extended_program_names (Jump inputs changes q) = inputs @ program_names (Ode changes q)"
| "extended_program_names (AssignAll changes) = equations_names changes"
| "extended_program_names (ExtSequence a b) = extended_program_names a @ extended_program_names b"
| "extended_program_names (ExtChoice a b) = extended_program_names a @ extended_program_names b"
| "extended_program_names (ExtLoop a) = extended_program_names a"

lemma assigned_linked:
  assumes "\<not> equations_any_free own changes" and "same_except own chosen other" and "same_except own s z"
  shows "same_except own (assigned_at_once M changes chosen s) (assigned_at_once M changes other z)"
  using assms(3) value_same [OF assms(2) lookup_unmentioned(2) [OF assms(1)]]
  by (simp add: same_except_def assigned_at_once_def split: option.split)

theorem extended_runs_mimic:
  "avoids own (extended_program_names a) \<Longrightarrow> mimics own (extended_run M a) (extended_run M a)"
proof (induction a)
  case (Flow inputs system domain)
  then show ?case by (intro flow_mimics program_avoids) simp
next
  case (Jump inputs changes q)
  then have unused: "\<not> equations_any_free own changes" "\<not> any_free own q"
    by (simp_all add: equations_avoid formula_avoids)
  show ?case unfolding extended_run.simps [abs_def] with_inputs_same
  proof (rule mimicsI, elim exE conjE, goal_cases)
    case (1 s z s' chosen)
    then have "same_except (among inputs) z (mixed own z chosen)" "holds M q (mixed own z chosen)"
      by (simp_all add: holds_same [OF mixed_same(2) unused(2)]) (simp add: same_except_def mixed_def, metis)
    with 1(4) assigned_linked [OF unused(1) mixed_same(1) 1(1)] show ?case by blast
  qed
next
  case (AssignAll changes)
  then show ?case by (simp add: mimics_def assigned_linked equations_avoid)
qed (simp_all add: extended_relations mimics_parts runs_mimic program_avoids)

lemma extended_run_alike:
  assumes "alike own M M'"
  shows "avoids own (extended_program_names a) \<Longrightarrow> extended_run M a = extended_run M' a"
  by (induction a; intro ext) (simp_all add: flow_run drives_def assigned_at_once_def [abs_def]
      value_alike [OF assms] holds_alike [OF assms] run_alike [OF assms] cong: option.case_cong)

text \<open>What the programs anywhere inside may write, in tests too.\<close>

primrec extended_written :: "extended_program \<Rightarrow> name list" where
  "extended_written (Hybrid a) = program_written a"
| "extended_written (Flow inputs system q) = program_written (Ode system q)"
| "extended_written (Jump inputs changes q) = program_written (Ode changes q)"
| "extended_written (AssignAll changes) = map fst changes"
| "extended_written (ExtSequence a b) = extended_written a @ extended_written b"
| "extended_written (ExtChoice a b) = extended_written a @ extended_written b"
| "extended_written (ExtLoop a) = extended_written a"

lemma extended_run_keeps: "extended_run M a s s' \<Longrightarrow> x \<notin> set (extended_written a) \<Longrightarrow> s x = s' x"
proof (induction a arbitrary: s s')
  case (Hybrid a)
  with run_writes [of M a s s'] written_inside [of a] show ?case by (auto simp: same_except_def among_iff)
next
  case (Flow inputs system domain)
  then obtain flow duration chosen where "flow 0 = s" "flow duration = s'" "drives M inputs system domain flow 0 chosen"
    unfolding flow_run by (metis atLeastAtMost_iff order_refl)
  with drives_resting [OF this(3), of x duration] Flow.prems(2) show ?case by (simp add: map_of_eq_None_iff)
next
  case (ExtSequence a b)
  then obtain middle where "extended_run M a s middle" and "extended_run M b middle s'" by auto
  from ExtSequence.IH(1) [OF this(1)] ExtSequence.IH(2) [OF this(2)] ExtSequence.prems(2) show ?case by simp
next
  case (ExtLoop a)
  from ExtLoop.prems have "(extended_run M a)\<^sup>*\<^sup>* s s'" by simp
  then show ?case by induction (use ExtLoop.prems(2) in \<open>auto dest: ExtLoop.IH\<close>)
qed (auto simp: assigned_at_once_def simp flip: map_of_eq_None_iff)

end
