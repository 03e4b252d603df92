section \<open>The reduction of a DAL, dTL or PdTL statement to its dL obligation, as dlcheck makes it\<close>

theory Reducing
  imports "Dal/Dal" "Pdtl/Pdtl"
begin

definition modality :: "guidance \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> extended_program \<Rightarrow> formula \<Rightarrow> formula" where
  "modality g stronger is_box a post = (if \<not> in_dal g then lowered_modal g False stronger is_box a post
    else case a of
      Hybrid b \<Rightarrow> plain_modality g stronger is_box b post
    | Flow inputs system domain \<Rightarrow> flow_modality g inputs system domain stronger is_box post
    | _ \<Rightarrow> by_duality (sufficient g a) stronger is_box post)"

lemma modality_sound:
  assumes right: "faithful g M" and clean: "avoids (is_own g) (extended_program_names a)"
    and kept: "ignores (is_own g) P" and goals: "\<And>z. toward stronger (holds M post z) (P z)"
  shows "toward stronger (holds M (modality g stronger is_box a post) s) (after is_box (extended_run M a s) P)"
proof -
  have "toward stronger (holds M (by_duality (sufficient g a) stronger is_box post) s)
    (after is_box (extended_run M a s) P)"
    by (rule by_duality_sound [OF goals], erule sufficient_sound [OF right _ clean])
      (use kept in \<open>auto intro: ignores_not\<close>)
  with clean lowered_modal_sound [OF _ clean kept goals, of False] flow_modality_sound [OF right _ kept goals]
    plain_modality_sound [where P = P, OF goals refl]
  show ?thesis by (cases a) (simp_all add: modality_def extended_relations(1) del: extended_run.simps)
qed

text \<open>A formula that implies the given one if \<open>up\<close>, and otherwise follows from it.\<close>

primrec reduce :: "guidance \<Rightarrow> extended \<Rightarrow> bool \<Rightarrow> formula" where
  "reduce g (Plain p) up = reduce_plain g p up"
| "reduce g (ExtNot p) up = abbreviated g up (ExtNot p) (Not (reduce g p (\<not> up)))"
| "reduce g (ExtAnd p q) up = abbreviated g up (ExtAnd p q) (And (reduce g p up) (reduce g q up))"
| "reduce g (ExtOr p q) up = abbreviated g up (ExtOr p q) (Or (reduce g p up) (reduce g q up))"
| "reduce g (ExtImply p q) up = abbreviated g up (ExtImply p q) (Imply (reduce g p (\<not> up)) (reduce g q up))"
| "reduce g (ExtEquiv p q) up = abbreviated g up (ExtEquiv p q) (both_ways (reduce g p) (reduce g q) up)"
| "reduce g (ExtForAll x p) up = abbreviated g up (ExtForAll x p) (ForAll x (reduce g p up))"
| "reduce g (ExtThereExists x p) up = abbreviated g up (ExtThereExists x p) (ThereExists x (reduce g p up))"
| "reduce g (ExtBox a p) up = abbreviated g up (ExtBox a p) (modality g up True a (reduce g p up))"
| "reduce g (ExtDiamond a p) up = abbreviated g up (ExtDiamond a p) (modality g up False a (reduce g p up))"
| "reduce g (BoxAlways a p) up = at_all_times g up (in_time a) (reduce g p up)"
| "reduce g (DiamondEventually a p) up = Not (at_all_times g (\<not> up) (in_time a) (Not (reduce g p up)))"
| "reduce g (BoxEventually a p) up = box_eventually g up (in_time a) (reduce g p up)"
| "reduce g (DiamondAlways a p) up = diamond_always g up (in_time a) (reduce g p up)"
| "reduce g (AlmostAlways a p) up = abbreviated g up (AlmostAlways a p)
    (guarded up (up \<or> in_format_2 g) \<comment> \<open>Format 1 proves formulas of PdTL, but never assumes one.\<close>
      (reduced_almost g up (\<lambda>b. AlmostAlways b p) (\<lambda>_. True) p (reduce g p up) a))"
| "reduce g (AlmostAlwaysIn a moved p) up = abbreviated g up (AlmostAlwaysIn a moved p)
    (reduced_almost g up (\<lambda>b. AlmostAlwaysIn b moved p) (among moved) p (reduce g p up) a)"
| "reduce g (Closure moved p) up =
    abbreviated g up (Closure moved p) (reduced_closure g up (among moved) p (reduce g p up))"

theorem reduce_sound:
  assumes right: "faithful g M"
  shows "avoids (is_own g) (extended_names f) \<Longrightarrow> toward up (holds M (reduce g f up) s) (extended_holds M f s)"
proof -
  have listed: "(\<lambda>x. x \<in> set names) = among names" for names by (simp add: fun_eq_iff among_iff)
  note named = abbreviated_sound [OF right toward_simps(3)]
  note modal = modality_sound [OF right, where is_box = True, unfolded after_simps]
    modality_sound [OF right, where is_box = False, unfolded after_simps]
  show "avoids (is_own g) (extended_names f) \<Longrightarrow> ?thesis"
  proof (induction f arbitrary: up s)
    case (Plain p)
    show ?case by (simp add: reduce_plain_sound right)
  next
    case (ExtEquiv p q)
    then show ?case unfolding reduce.simps by (intro named) (simp add: both_ways_toward)
  next
    case (ExtBox a p)
    then show ?case unfolding reduce.simps
      by (intro named, unfold extended_holds.simps, intro modal extended_ignores) simp_all
  next
    case (ExtDiamond a p)
    then show ?case unfolding reduce.simps
      by (intro named, unfold extended_holds.simps, intro modal extended_ignores) simp_all
  next
    case (BoxAlways a p)
    then show ?case unfolding reduce.simps temporal_holds by (intro at_all_times_sound extended_ignores) simp_all
  next
    case (DiamondEventually a p)
    then show ?case unfolding reduce.simps temporal_holds holds.simps
      by (intro toward_connectives at_all_times_sound ignores_not extended_ignores) (simp_all add: toward_connectives)
  next
    case (BoxEventually a p)
    then show ?case unfolding reduce.simps temporal_holds by (intro box_eventually_sound extended_ignores) simp_all
  next
    case (DiamondAlways a p)
    then show ?case unfolding reduce.simps temporal_holds by (intro diamond_always_sound extended_ignores) simp_all
  next
    case (AlmostAlways a p)
    then show ?case unfolding reduce.simps
      by (intro named guarded_toward reduced_almost_sound [OF right, where about = "\<lambda>b. AlmostAlways b p"]) simp_all
  next
    case (AlmostAlwaysIn a moved p)
    then show ?case unfolding reduce.simps
      by (intro named reduced_almost_sound [OF right,
        where about = "\<lambda>b. AlmostAlwaysIn b moved p"]) (simp_all add: listed)
  next
    case (Closure moved p)
    then show ?case unfolding reduce.simps
      by (intro named, unfold extended_holds.simps listed, intro reduced_closure_sound right) simp_all
  qed (unfold reduce.simps; rule named; simp add: toward_connectives)+
qed

definition extended_obligation :: "guidance \<Rightarrow> extended \<Rightarrow> bool \<Rightarrow> formula" where
  "extended_obligation g statement is_proof =
    guarded is_proof (can_abbreviate g is_proof) (reduce g statement is_proof)"

theorem extended_obligation_sound:
  assumes guided: "g = guided is_dal is_later advised statement"
  shows "toward is_proof (valid (extended_obligation g statement is_proof)) (extended_valid statement)"
proof -
  note clean = guided_avoids(1) [OF guided]
  have "extended_holds M statement s" if shown: "valid (extended_obligation g statement True)" for M s
  proof -
    from shown have "can_abbreviate g True" and reduced: "\<And>M'. holds M' (reduce g statement True) s"
      by (auto simp: valid_def extended_obligation_def guarded_holds split: if_splits)
    then obtain M'
      where same: "alike (is_own g) M' M" and right: "faithful g M'" using faithful_exists [OF guided] by blast
    from reduce_sound [OF right clean, of True s] reduced show ?thesis by (simp add: extended_alike [OF same clean])
  qed
  moreover have "holds M (extended_obligation g statement False) s" if "extended_holds M statement s" for M s
    using that reduce_sound [OF faithful_for_refutation [OF guided] clean, of False M s]
    by (simp add: extended_obligation_def guarded_holds)
  ultimately show ?thesis by (cases is_proof) (auto simp: valid_def extended_valid_def)
qed

end
