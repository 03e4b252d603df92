section \<open>The reduction of a DAL or dTL statement to its dL obligation, as dlcheck makes it\<close>

theory Reducing
  imports Dal Dtl
begin

text \<open>The first implies the second if \<open>stronger\<close>, and otherwise follows from it.\<close>

definition toward :: "bool \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> bool" where
  "toward stronger p q \<longleftrightarrow> (if stronger then p \<longrightarrow> q else q \<longrightarrow> p)"

text \<open>An equivalent formula, for a program with no dual.\<close>

definition unless_game :: "bool \<Rightarrow> program \<Rightarrow> formula \<Rightarrow> formula" where
  "unless_game stronger a p = (if is_game a then truth (\<not> stronger) else p)"

definition reduce_modality :: "advised \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> extended_program \<Rightarrow> formula \<Rightarrow> formula" where
  "reduce_modality advised stronger is_box a post = (case a of
    Hybrid b \<Rightarrow> unless_game stronger b (modal is_box b post)
  | _ \<Rightarrow> if stronger then sufficient advised is_box a post else Not (sufficient advised (\<not> is_box) a (Not post)))"

primrec reduce :: "advised \<Rightarrow> extended \<Rightarrow> bool \<Rightarrow> formula" where
  "reduce advised (Plain p) stronger = p"
| "reduce advised (ExtNot p) stronger = Not (reduce advised p (\<not> stronger))"
| "reduce advised (ExtAnd p q) stronger = And (reduce advised p stronger) (reduce advised q stronger)"
| "reduce advised (ExtOr p q) stronger = Or (reduce advised p stronger) (reduce advised q stronger)"
| "reduce advised (ExtImply p q) stronger = Imply (reduce advised p (\<not> stronger)) (reduce advised q stronger)"
| "reduce advised (ExtEquiv p q) stronger = And
    (Imply (reduce advised p (\<not> stronger)) (reduce advised q stronger))
    (Imply (reduce advised q (\<not> stronger)) (reduce advised p stronger))"
| "reduce advised (ExtForAll x p) stronger = ForAll x (reduce advised p stronger)"
| "reduce advised (ExtThereExists x p) stronger = ThereExists x (reduce advised p stronger)"
| "reduce advised (ExtBox a p) stronger = reduce_modality advised stronger True a (reduce advised p stronger)"
| "reduce advised (ExtDiamond a p) stronger = reduce_modality advised stronger False a (reduce advised p stronger)"
| "reduce advised (BoxAlways a p) stronger = unless_game stronger a (on_all_traces a (reduce advised p stronger))"
| "reduce advised (DiamondEventually a p) stronger =
    unless_game stronger a (Not (on_all_traces a (Not (reduce advised p stronger))))"
| "reduce advised (BoxEventually a p) stronger =
    (let q = reduce advised p stronger in unless_game stronger a (Or q (Box (confined a (Not q)) Falsity)))"
| "reduce advised (DiamondAlways a p) stronger =
    (let q = reduce advised p stronger in unless_game stronger a (And q (Diamond (confined a q) Truth)))"

lemma unless_game_sound:
  "(\<not> is_game a \<Longrightarrow> toward stronger (holds M p s) Q) \<Longrightarrow> toward stronger (holds M (unless_game stronger a p) s) Q"
  by (simp add: unless_game_def toward_def)

lemma reduce_modality_sound:
  assumes "\<And>u. toward stronger (holds M post u) (P u)"
  shows "toward stronger (holds M (reduce_modality advised stronger is_box a post) s)
    (after_runs is_box (extended_run M a s) P)"
proof -
  have "toward stronger (holds M (reduce_modality advised stronger is_box a post) s)
      (after_runs is_box (extended_run M a s) (holds M post))"
  proof (cases "\<exists>b. a = Hybrid b")
    case True
    then show ?thesis
      by (auto simp: reduce_modality_def intro!: unless_game_sound)
        (simp_all add: toward_def holds_modal after_runs_def)
  next
    case False
    then have "reduce_modality advised stronger is_box a post =
        (if stronger then sufficient advised is_box a post else Not (sufficient advised (\<not> is_box) a (Not post)))"
      by (cases a) (simp_all add: reduce_modality_def)
    with sufficient_sound [of M advised is_box a post s] sufficient_sound [of M advised "\<not> is_box" a "Not post" s]
    show ?thesis by (cases stronger; cases is_box) (auto simp: toward_def after_runs_def)
  qed
  with assms show ?thesis unfolding toward_def after_runs_def by (cases stronger; cases is_box; simp; blast)
qed

theorem reduce_sound: "toward stronger (holds M (reduce advised f stronger) s) (extended_holds M f s)"
proof (induction f arbitrary: stronger s)
  case (ExtBox a p)
  from reduce_modality_sound [OF this, where is_box = True] show ?case by (simp add: after_runs_def)
next
  case (ExtDiamond a p)
  from reduce_modality_sound [OF this, where is_box = False] show ?case by (simp add: after_runs_def)
next
  case (BoxAlways a p)
  from this [of stronger] show ?case unfolding reduce.simps
    by (intro unless_game_sound, cases stronger; simp add: toward_def on_all_traces_meaning; blast)
next
  case (DiamondEventually a p)
  from this [of stronger] show ?case unfolding reduce.simps
    by (intro unless_game_sound, cases stronger; simp add: toward_def on_all_traces_meaning; blast)
next
  case (BoxEventually a p)
  have "holds M (Or q (Box (confined a (Not q)) Falsity)) s \<longleftrightarrow>
      (\<forall>passed s'. trace M a s passed (Some s') \<longrightarrow> (\<exists>z \<in> passed. holds M q z))" if "\<not> is_game a" for q
    using on_some_trace [of M "Not q" s a] that by (simp add: wins_run) blast
  with BoxEventually [of stronger] show ?case unfolding reduce.simps Let_def
    by (intro unless_game_sound, cases stronger; simp add: toward_def del: holds.simps; blast)
next
  case (DiamondAlways a p)
  have "holds M (And q (Diamond (confined a q) Truth)) s \<longleftrightarrow>
      (\<exists>passed s'. trace M a s passed (Some s') \<and> (\<forall>z \<in> passed. holds M q z))" if "\<not> is_game a" for q
    using on_some_trace [of M q s a] that by (simp add: wins_run)
  with DiamondAlways [of stronger] show ?case unfolding reduce.simps Let_def
    by (intro unless_game_sound, cases stronger; simp add: toward_def del: holds.simps; blast)
next
  case (ExtForAll x p)
  from this [of stronger] show ?case by (cases stronger; simp add: toward_def)
next
  case (ExtThereExists x p)
  from this [of stronger] show ?case by (cases stronger; simp add: toward_def; blast)
next
  case (ExtNot p)
  from this [of "\<not> stronger" s] show ?case by (auto simp: toward_def)
next
  case (ExtAnd p q)
  from this [of stronger s] show ?case by (auto simp: toward_def)
next
  case (ExtOr p q)
  from this [of stronger s] show ?case by (auto simp: toward_def)
next
  case (ExtImply p q)
  from this [of True s] this [of False s] show ?case by (cases stronger) (auto simp: toward_def)
next
  case (ExtEquiv p q)
  from this [of True s] this [of False s] show ?case by (cases stronger) (auto simp: toward_def)
qed (simp add: toward_def)

end
