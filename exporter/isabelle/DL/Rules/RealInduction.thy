section \<open>Real induction: invariance of any Boolean combination of comparisons\<close>

theory RealInduction
  imports Flow LocalProgress
begin

definition chain_facts :: "equations \<Rightarrow> chain list \<Rightarrow> formula list" where
  "chain_facts system cs =
    all_guards system (concat (map chain_terms cs)) @ concat (map (chain_equations system) cs)"

definition real_induction :: "formula \<Rightarrow> chain list \<Rightarrow> inference option" where
  "real_induction goal cs = on_flow goal (\<lambda>system q p.
    let after = \<lambda>f wanted. (Right, progress cs False f wanted);
      before = \<lambda>f wanted. (Right, progress cs True f wanted)
    in if list_all (has_lie system) (concat (map chain_terms cs))
      then Some
        [initially q p,
         all_throughout system q (chain_facts system cs),
         throughout system q [(Left, p), after p True, after q False],
         throughout system q [(Right, p), before p False, before q False]]
      else None)"

lemma progress_on_flow:
  assumes along: "follows M system domain flow duration"
    and smooth: "list_all (has_lie system) (concat (map chain_terms cs))"
    and facts: "excluded M (flow 0) (all_throughout system domain (chain_facts system cs))"
    and "0 < room" and inside: "\<And>h. h \<in> {0..room} \<Longrightarrow> t + direction backward * h \<in> {0..duration}"
    and "holds M (progress cs backward p wanted) (flow t)"
  shows "soon (\<lambda>h. holds M p (flow (t + direction backward * h)) \<longleftrightarrow> wanted)"
proof -
  interpret piece_of_flow M system backward "\<lambda>h. flow (t + direction backward * h)" room
    by unfold_locales fact
  have "moves e" if "e \<in> set (concat (map chain_terms cs))" for e
  proof -
    have "has_rate (\<lambda>h. t + direction backward * h) h (direction backward)" for h
      by (auto intro!: derivative_eq_intros)
    from DERIV_chain2 [OF guarded_rates [OF along facts _ smooth that inside] this] show ?thesis
      unfolding moves_def by (simp add: chain_facts_def mult.commute [of _ "direction backward"])
  qed
  moreover have "always q" if "q \<in> set (chain_facts system cs)" for q
    using all_throughout_shows [OF along facts inside] that unfolding always_def list_all_iff by blast
  ultimately have "list_all chain_holds cs"
    unfolding list_all_iff chain_holds_def chain_facts_def by (simp; blast)
  from progress_sound [OF this] assms(6) show ?thesis by simp
qed

lemma real_induction_sound: "sound (real_induction goal cs)"
  unfolding real_induction_def
proof (induction rule: on_flow_sound)
  case (along M system q p flow duration)
  from along(2,3) have smooth: "list_all (has_lie system) (concat (map chain_terms cs))"
    and first: "excluded M (flow 0) (initially q p)"
    and facts: "excluded M (flow 0) (all_throughout system q (chain_facts system cs))"
    and stays: "excluded M (flow 0) (throughout system q
      [(Left, p), (Right, progress cs False p True), (Right, progress cs False q False)])"
    and closes: "excluded M (flow 0) (throughout system q
      [(Right, p), (Right, progress cs True p False), (Right, progress cs True q False)])"
    by (auto split: if_splits)
  note decided = progress_on_flow [OF along(5) smooth facts]
  note within_domain = followsD(2) [OF along(5)]
  from along(4) have "duration \<in> {0..duration}" by simp
  then show ?case
  proof (induction rule: interval_induction [where P = "\<lambda>t. holds M p (flow t)", consumes 1, case_names start goes_on closed])
    case start
    show ?case by (rule initially_shows [OF along(5) first along(4)])
  next
    case (goes_on t)
    then have room: "0 < duration - t" by simp
    have after: "soon (\<lambda>h. holds M f (flow (t + h)) \<longleftrightarrow> wanted)"
      if "holds M (progress cs False f wanted) (flow t)" for f wanted
      using decided [OF room _ that] goes_on by (simp add: direction_def)
    have "\<not> holds M (progress cs False q False) (flow t)"
      using soon_once [OF eventually_conj [OF after soon_below [OF room]], of q False]
        within_domain goes_on by force
    with throughout_shows [OF along(5) stays, of t] goes_on after [of p True] show ?case by simp
  next
    case (closed t)
    have "\<not> holds M (progress cs True f False) (flow t)"
      if "\<And>u. 0 \<le> u \<Longrightarrow> u < t \<Longrightarrow> holds M f (flow u)" for f
    proof
      assume "holds M (progress cs True f False) (flow t)"
      from decided [OF \<open>0 < t\<close> _ this] closed(2) have "soon (\<lambda>h. \<not> holds M f (flow (t - h)))"
        by (simp add: direction_def)
      from soon_once [OF eventually_conj [OF this soon_below [OF \<open>0 < t\<close>]]] that show False by auto
    qed
    with throughout_shows [OF along(5) closes, of t] closed within_domain show ?case by auto
  qed
qed

end
