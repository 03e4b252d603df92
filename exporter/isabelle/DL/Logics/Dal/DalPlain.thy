section \<open>DAL's additions to a plain formula: differential variants and abbreviations\<close>

theory DalPlain
  imports DalReach
begin

subsection \<open>Modalities by their parts\<close>

text \<open>A weaker formula for a modality is the negation of a stronger one for its dual.\<close>

definition by_duality :: "(bool \<Rightarrow> formula \<Rightarrow> formula) \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> formula \<Rightarrow> formula" where
  "by_duality sufficient stronger is_box post =
    (if stronger then sufficient is_box post else Not (sufficient (\<not> is_box) (Not post)))"

lemma by_duality_sound:
  assumes goals: "\<And>z. toward stronger (holds M post z) (P z)"
    and sound: "\<And>is_box post Q. Q \<in> {P, \<lambda>z. \<not> P z} \<Longrightarrow> (\<And>z. holds M post z \<Longrightarrow> Q z) \<Longrightarrow>
      holds M (sufficient is_box post) s \<Longrightarrow> after is_box runs Q"
  shows "toward stronger (holds M (by_duality sufficient stronger is_box post) s) (after is_box runs P)"
proof (cases stronger)
  case True
  with goals show ?thesis by (auto simp: by_duality_def intro: sound)
next
  case False
  with goals have "after (\<not> is_box) runs (\<lambda>z. \<not> P z)" if "holds M (sufficient (\<not> is_box) (Not post)) s"
    by (intro sound [OF _ _ that]) auto
  with False show ?thesis by (cases is_box) (auto simp: by_duality_def)
qed

lemma after_parts:
  "after is_box ((A OO B) s) P \<longleftrightarrow> after is_box (A s) (\<lambda>middle. after is_box (B middle) P)"
  "after is_box (sup A C s) P \<longleftrightarrow> (if is_box then conj else disj) (after is_box (A s) P) (after is_box (C s) P)"
  by (cases is_box; auto)+

subsection \<open>Plain programs\<close>

text \<open>Whether some advice is about a part. Only DAL has something to add to a plain formula or program.\<close>

fun formula_has :: "subject list \<Rightarrow> formula \<Rightarrow> bool" and program_has :: "subject list \<Rightarrow> program \<Rightarrow> bool" where
  "formula_has keys f \<longleftrightarrow> List.member keys (AboutFormula (Plain f)) \<or> (case f of
      Not p \<Rightarrow> formula_has keys p
    | And p q \<Rightarrow> formula_has keys p \<or> formula_has keys q
    | Or p q \<Rightarrow> formula_has keys p \<or> formula_has keys q
    | Imply p q \<Rightarrow> formula_has keys p \<or> formula_has keys q
    | Equiv p q \<Rightarrow> formula_has keys p \<or> formula_has keys q
    | ForAll x p \<Rightarrow> formula_has keys p
    | ThereExists x p \<Rightarrow> formula_has keys p
    | Box a p \<Rightarrow> program_has keys a \<or> formula_has keys p
    | Diamond a p \<Rightarrow> program_has keys a \<or> formula_has keys p
    | _ \<Rightarrow> False)"
| "program_has keys c \<longleftrightarrow> List.member keys (AboutProgram (Hybrid c)) \<or> (case c of
      Test p \<Rightarrow> formula_has keys p
    | Ode system p \<Rightarrow> formula_has keys p
    | Sequence a b \<Rightarrow> program_has keys a \<or> program_has keys b
    | Choice a b \<Rightarrow> program_has keys a \<or> program_has keys b
    | Loop a \<Rightarrow> program_has keys a
    | _ \<Rightarrow> False)"

declare formula_has.simps [simp del] program_has.simps [simp del]

definition plain_keys :: "guidance \<Rightarrow> subject list" where
  "plain_keys g = (if in_dal g then filter (\<lambda>key. case key of
    AboutFormula (Plain _) \<Rightarrow> True | AboutProgram (Hybrid _) \<Rightarrow> True | _ \<Rightarrow> False) (map fst (pieces g)) else [])"

definition formula_advised :: "guidance \<Rightarrow> formula \<Rightarrow> bool" where
  "formula_advised g p \<longleftrightarrow> (let keys = plain_keys g in keys \<noteq> [] \<and> formula_has keys p)"

definition program_advised :: "guidance \<Rightarrow> program \<Rightarrow> bool" where
  "program_advised g a \<longleftrightarrow> (let keys = plain_keys g in keys \<noteq> [] \<and> program_has keys a)"

definition is_lowered :: "guidance \<Rightarrow> extended_program \<Rightarrow> bool" where
  "is_lowered g a \<longleftrightarrow> is_advised g (AboutProgram a) Lower"

definition is_taken_apart :: "guidance \<Rightarrow> program \<Rightarrow> bool" where
  "is_taken_apart g a \<longleftrightarrow> program_advised g a \<and> \<not> is_lowered g (Hybrid a)"

fun hybrid_modality :: "guidance \<Rightarrow> program \<Rightarrow> bool \<Rightarrow> formula \<Rightarrow> formula" where
  "hybrid_modality g (Sequence a b) is_box post = (if is_taken_apart g (Sequence a b)
    then hybrid_modality g a is_box (hybrid_modality g b is_box post) else modal is_box (Sequence a b) post)"
| "hybrid_modality g (Choice a b) is_box post = (if is_taken_apart g (Choice a b)
    then (if is_box then And else Or) (hybrid_modality g a is_box post) (hybrid_modality g b is_box post)
    else modal is_box (Choice a b) post)"
| "hybrid_modality g (Ode system domain) is_box post = (if \<not> is_box \<and> is_taken_apart g (Ode system domain)
    then reach g (Hybrid (Ode system domain)) [] system domain post else modal is_box (Ode system domain) post)"
| "hybrid_modality g a is_box post = modal is_box a post"

lemma hybrid_modality_sound:
  "\<not> is_game a \<Longrightarrow> holds M (hybrid_modality g a is_box post) s \<Longrightarrow> after is_box (run M a s) (holds M post)"
proof (induction a arbitrary: post s rule: program_induction)
  case (Ode system domain)
  with reach_sound [of M g _ "[]" system domain post s] show ?case
    by (auto simp: holds_modal ode_as_flow simp del: run.simps split: if_splits)
next
  case (Sequence a b)
  then have "\<not> is_game a" "\<not> is_game b" by simp_all
  then have "after is_box (run M (Sequence a b) s) (holds M post)"
    if "holds M (hybrid_modality g a is_box (hybrid_modality g b is_box post)) s"
    unfolding run_relations after_parts by (intro after_mono [OF Sequence.IH(1) [OF _ that]] Sequence.IH(2))
  with Sequence.prems show ?case by (simp add: holds_modal del: run.simps split: if_splits)
next
  case (Choice a b)
  with Choice.IH [of post s] show ?case
    by (auto simp: holds_modal run_relations after_parts simp del: sup_apply after_simps split: if_splits)
qed (simp_all add: holds_modal)

definition plain_modality :: "guidance \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> program \<Rightarrow> formula \<Rightarrow> formula" where
  "plain_modality g stronger is_box a post = guarded stronger (\<not> is_game a)
    (if program_advised g a then by_duality (hybrid_modality g a) stronger is_box post else modal is_box a post)"

lemma plain_modality_sound:
  assumes goals: "\<And>z. toward stronger (holds M post z) (P z)"
    and "\<not> is_game a \<Longrightarrow> Q \<longleftrightarrow> after is_box (run M a s) P"
  shows "toward stronger (holds M (plain_modality g stronger is_box a post) s) Q"
  unfolding plain_modality_def
proof (rule guarded_toward)
  assume plain: "\<not> is_game a"
  have "toward stronger (holds M (by_duality (hybrid_modality g a) stronger is_box post) s)
    (after is_box (run M a s) P)"
    by (rule by_duality_sound [OF goals]) (erule after_mono [OF hybrid_modality_sound [OF plain]])
  with after_toward [of _ "holds M post", OF goals] plain assms(2) show "toward stronger (holds M
      (if program_advised g a then by_duality (hybrid_modality g a) stronger is_box post else modal is_box a post) s) Q"
    by (simp add: holds_modal)
qed

subsection \<open>Plain formulas\<close>

text \<open>\<open>by_parts\<close> is a function, so that it is computed only where it is needed.\<close>

definition if_advised :: "guidance \<Rightarrow> formula \<Rightarrow> (bool \<Rightarrow> formula) \<Rightarrow> bool \<Rightarrow> formula" where
  "if_advised g p by_parts stronger =
    (if formula_advised g p then abbreviated g stronger (Plain p) (by_parts stronger) else p)"

primrec plain_parts :: "guidance \<Rightarrow> formula \<Rightarrow> bool \<Rightarrow> formula" where
  "plain_parts g Truth up = truth (\<not> up)"
| "plain_parts g Falsity up = truth (\<not> up)"
| "plain_parts g (Compare r a b) up = truth (\<not> up)"
| "plain_parts g (Predicate f arguments) up = truth (\<not> up)"
| "plain_parts g (Not p) up = Not (if_advised g p (plain_parts g p) (\<not> up))"
| "plain_parts g (And p q) up = And (if_advised g p (plain_parts g p) up) (if_advised g q (plain_parts g q) up)"
| "plain_parts g (Or p q) up = Or (if_advised g p (plain_parts g p) up) (if_advised g q (plain_parts g q) up)"
| "plain_parts g (Imply p q) up =
    Imply (if_advised g p (plain_parts g p) (\<not> up)) (if_advised g q (plain_parts g q) up)"
| "plain_parts g (Equiv p q) up = both_ways (if_advised g p (plain_parts g p)) (if_advised g q (plain_parts g q)) up"
| "plain_parts g (ForAll x p) up = ForAll x (if_advised g p (plain_parts g p) up)"
| "plain_parts g (ThereExists x p) up = ThereExists x (if_advised g p (plain_parts g p) up)"
| "plain_parts g (Box a p) up = plain_modality g up True a (if_advised g p (plain_parts g p) up)"
| "plain_parts g (Diamond a p) up = plain_modality g up False a (if_advised g p (plain_parts g p) up)"

definition reduce_plain :: "guidance \<Rightarrow> formula \<Rightarrow> bool \<Rightarrow> formula" where
  "reduce_plain g p stronger = if_advised g p (plain_parts g p) stronger"

theorem reduce_plain_sound:
  assumes "faithful g M"
  shows "toward stronger (holds M (reduce_plain g p stronger) s) (holds M p s)"
proof -
  have whole: "toward up (holds M (if_advised g q f up) z) (holds M q z)"
    if "toward up (holds M (f up) z) (holds M q z)" for q f up z
    using that by (simp add: if_advised_def abbreviated_sound [OF assms])
  have "toward stronger (holds M (plain_parts g p stronger) s) (holds M p s)"
  proof (induction p arbitrary: stronger s rule: formula_induction)
    case (Equiv p q)
    then show ?case unfolding plain_parts.simps holds.simps by (intro both_ways_toward whole)
  next
    case (Box a p)
    show ?case unfolding plain_parts.simps
      by (rule plain_modality_sound [where P = "holds M p"]) (simp_all add: whole Box wins_run)
  next
    case (Diamond a p)
    show ?case unfolding plain_parts.simps
      by (rule plain_modality_sound [where P = "holds M p"]) (simp_all add: whole Diamond wins_run)
  qed ((simp add: toward_def; fail) | simp add: toward_connectives whole)+
  then show ?thesis unfolding reduce_plain_def by (rule whole)
qed

end
