section \<open>QdL in format 1: the obligation of a proof, as dlcheck makes it\<close>

theory Followed
  imports FollowedProjection
begin

text \<open>\<open>wanted\<close> has the sort of each followed object.\<close>

definition following_all :: "name list \<Rightarrow> name list \<Rightarrow> qdl \<Rightarrow> formula" where
  "following_all functions wanted p = given (list_all is_stem functions)
    (Imply (fold And (concat (map (agreements functions) [0..<length wanted])) Truth)
      (projected p (View functions wanted []) True [0..<length wanted]))"

lemma following_all_sound:
  assumes "valid (following_all functions wanted p)"
  shows "qdl_valid p"
  unfolding qdl_valid_def
proof (intro allI impI, rule ccontr)
  fix M is_of w
  let ?v = "View functions wanted []"
  assume sorts: "are_sorts is_of" and fails: "\<not> qdl_holds M is_of p w"
  from sorts have "well_sorted is_of ?v (\<lambda>k. SOME r. is_of (wanted ! k) r)"
    by (simp add: well_sorted_def are_sorts_def someI_ex [of "is_of _"])
  with exposed [OF sorts projection_sound(1) [OF sorts] fails] obtain who where "well_sorted is_of ?v who"
    and shown: "\<forall>z. sees is_of ?v who w z \<longrightarrow> \<not> holds M (projected p ?v True [0..<length wanted]) z"
    unfolding exposes_def [OF sorts] by meson
  moreover from assms have true: "holds M (following_all functions wanted p) (sight who w)"
    unfolding valid_def by blast
  ultimately have seen: "sees is_of ?v who w (sight who w)"
    by (simp add: following_all_def sees_def is_real_def list_all_iff)
  with true shown agreements_hold [OF seen, of _ M] show False by (auto simp: following_all_def)
qed

fun followed_sort :: "qdl_advice \<Rightarrow> name option" where
  "followed_sort (Follow kind) = Some kind"
| "followed_sort _ = None"

text \<open>A primed function has no copies. Format 1 refutes nothing.\<close>

definition followed_obligation :: "qdl_advice list \<Rightarrow> qdl \<Rightarrow> bool \<Rightarrow> formula" where
  "followed_obligation hints p is_proof = (if is_proof
    then following_all (filter (\<lambda>f. CHR 0x27 \<notin> set f) (remdups_adj (map fst (functions_in (qdl_parts p)))))
      (List.map_filter followed_sort hints) p
    else Truth)"

theorem followed_obligation_sound: "toward is_proof (valid (followed_obligation hints p is_proof)) (qdl_valid p)"
  by (cases is_proof) (auto simp: followed_obligation_def valid_def [of Truth] intro: following_all_sound)

end
