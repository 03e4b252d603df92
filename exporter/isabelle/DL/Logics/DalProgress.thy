section \<open>The reduction of a DAL statement whose advice has differential variants\<close>

text \<open>Variants also serve plain ODEs, so this reduction looks into plain formulas and programs too.\<close>

theory DalProgress
  imports DalVariants Reducing
begin

datatype (plugins only: code) variant = Variant equations "term" name "term"

type_synonym hints = "advised \<times> (extended_program \<times> variant) list"

subsection \<open>Flows\<close>

definition told_of :: "(extended_program \<times> 'a) list \<Rightarrow> extended_program \<Rightarrow> 'a list" where
  "told_of pieces key = map snd (filter (\<lambda>piece. fst piece = key) pieces)"

definition by_steering :: "name list \<Rightarrow> equations \<Rightarrow> formula \<Rightarrow> formula \<Rightarrow> advice \<Rightarrow> formula list" where
  "by_steering inputs system domain post told = (case told of
    Steer choices \<Rightarrow> [only_if (map fst choices = inputs) (Diamond (steered choices system domain) post)]
  | _ \<Rightarrow> [])"

primrec by_rising :: "name list \<Rightarrow> equations \<Rightarrow> formula \<Rightarrow> formula \<Rightarrow> variant \<Rightarrow> formula" where
  "by_rising inputs system domain post (Variant choices p c least) = only_if (map fst choices = inputs)
    (by_variant (map (\<lambda>(x, e). (x, steered_term choices e)) system) (at_time choices domain) p c least post)"

definition reaching :: "hints \<Rightarrow> extended_program \<Rightarrow> name list \<Rightarrow> equations \<Rightarrow> formula \<Rightarrow> formula \<Rightarrow> formula" where
  "reaching g key inputs system domain post = any_of (map any_of (filter (\<lambda>ways. ways \<noteq> [])
    [concat (map (by_steering inputs system domain post) (told_of (fst g) key)),
     map (by_rising inputs system domain post) (told_of (snd g) key)]))"

lemma reaching_sound:
  assumes "holds M (reaching g key inputs system domain post) s"
  shows "\<exists>s'. extended_run M (Flow inputs system domain) s s' \<and> holds M post s'"
proof -
  from assms consider (steering) told p where "p \<in> set (by_steering inputs system domain post told)" "holds M p s"
    | (rising) told where "holds M (by_rising inputs system domain post told) s"
    unfolding reaching_def by (cases "told_of (snd g) key = []") (auto simp del: filter.simps)
  then have "\<exists>choices. map fst choices = inputs \<and> holds M (Diamond (steered choices system domain) post) s"
  proof cases
    case steering
    then show ?thesis by (cases told) (auto simp: by_steering_def simp del: holds.simps)
  next
    case rising
    then show ?thesis by (cases told) (auto simp: steered_def simp del: holds.simps dest!: by_variant_sound)
  qed
  with steered_run show ?thesis unfolding steered_def holds.simps wins_ode by blast
qed

lemma flow_without_inputs: "extended_run M (Flow [] system domain) s s' \<Longrightarrow> run M (Ode system domain) s s'"
proof -
  have "solves M system flow t \<and> holds M domain (flow t)" if "drives M [] system domain flow t z" for flow t z
  proof -
    from drives_same [OF that] have "z = flow t" by (simp add: same_except_def among_iff fun_eq_iff)
    with solvesI [of system flow M t] that show ?thesis unfolding drives_def by blast
  qed
  then show "extended_run M (Flow [] system domain) s s' \<Longrightarrow> ?thesis"
    unfolding extended_run.simps run.simps by blast
qed

subsection \<open>Programs\<close>

definition is_advised :: "hints \<Rightarrow> program \<Rightarrow> bool" where
  "is_advised g a \<longleftrightarrow> told_of (fst g) (Hybrid a) \<noteq> [] \<or> told_of (snd g) (Hybrid a) \<noteq> []"

primrec formula_advised :: "hints \<Rightarrow> formula \<Rightarrow> bool" and parts_advised :: "hints \<Rightarrow> program \<Rightarrow> bool" where
  "formula_advised g Truth \<longleftrightarrow> False"
| "formula_advised g Falsity \<longleftrightarrow> False"
| "formula_advised g (Compare r a b) \<longleftrightarrow> False"
| "formula_advised g (Predicate f arguments) \<longleftrightarrow> False"
| "formula_advised g (Not p) \<longleftrightarrow> formula_advised g p"
| "formula_advised g (And p q) \<longleftrightarrow> formula_advised g p \<or> formula_advised g q"
| "formula_advised g (Or p q) \<longleftrightarrow> formula_advised g p \<or> formula_advised g q"
| "formula_advised g (Imply p q) \<longleftrightarrow> formula_advised g p \<or> formula_advised g q"
| "formula_advised g (Equiv p q) \<longleftrightarrow> formula_advised g p \<or> formula_advised g q"
| "formula_advised g (ForAll x p) \<longleftrightarrow> formula_advised g p"
| "formula_advised g (ThereExists x p) \<longleftrightarrow> formula_advised g p"
| "formula_advised g (Box a p) \<longleftrightarrow> is_advised g a \<or> parts_advised g a \<or> formula_advised g p"
| "formula_advised g (Diamond a p) \<longleftrightarrow> is_advised g a \<or> parts_advised g a \<or> formula_advised g p"
| "parts_advised g (Assign x e) \<longleftrightarrow> False"
| "parts_advised g (AssignAny x) \<longleftrightarrow> False"
| "parts_advised g (Test p) \<longleftrightarrow> formula_advised g p"
| "parts_advised g (Ode system p) \<longleftrightarrow> formula_advised g p"
| "parts_advised g (Sequence a b) \<longleftrightarrow> is_advised g a \<or> is_advised g b \<or> parts_advised g a \<or> parts_advised g b"
| "parts_advised g (Choice a b) \<longleftrightarrow> is_advised g a \<or> is_advised g b \<or> parts_advised g a \<or> parts_advised g b"
| "parts_advised g (Loop a) \<longleftrightarrow> is_advised g a \<or> parts_advised g a"
| "parts_advised g (DualGame a) \<longleftrightarrow> is_advised g a \<or> parts_advised g a"

abbreviation program_advised :: "hints \<Rightarrow> program \<Rightarrow> bool" where
  "program_advised g a \<equiv> is_advised g a \<or> parts_advised g a"

primrec plain_sufficient :: "hints \<Rightarrow> bool \<Rightarrow> program \<Rightarrow> formula \<Rightarrow> formula" where
  "plain_sufficient g is_box (Assign x e) post = modal is_box (Assign x e) post"
| "plain_sufficient g is_box (AssignAny x) post = modal is_box (AssignAny x) post"
| "plain_sufficient g is_box (Test p) post = modal is_box (Test p) post"
| "plain_sufficient g is_box (Ode system domain) post = (
    if \<not> is_box \<and> program_advised g (Ode system domain)
    then reaching g (Hybrid (Ode system domain)) [] system domain post
    else modal is_box (Ode system domain) post)"
| "plain_sufficient g is_box (Sequence a b) post = (
    if program_advised g (Sequence a b)
    then plain_sufficient g is_box a (plain_sufficient g is_box b post)
    else modal is_box (Sequence a b) post)"
| "plain_sufficient g is_box (Choice a b) post = (
    if program_advised g (Choice a b)
    then (if is_box then And else Or) (plain_sufficient g is_box a post) (plain_sufficient g is_box b post)
    else modal is_box (Choice a b) post)"
| "plain_sufficient g is_box (Loop a) post = modal is_box (Loop a) post"
| "plain_sufficient g is_box (DualGame a) post = Falsity"

lemma after_sequence:
  "after_runs is_box (first s) P \<Longrightarrow> (\<And>middle. P middle \<Longrightarrow> after_runs is_box (second middle) Q) \<Longrightarrow>
    after_runs is_box (\<lambda>s'. \<exists>middle. first s middle \<and> second middle s') Q"
  by (cases is_box) (simp add: after_runs_def; blast)+

lemma after_choice:
  "holds M ((if is_box then And else Or) p q) s \<Longrightarrow> (holds M p s \<Longrightarrow> after_runs is_box first Q) \<Longrightarrow>
    (holds M q s \<Longrightarrow> after_runs is_box second Q) \<Longrightarrow> after_runs is_box (\<lambda>s'. first s' \<or> second s') Q"
  by (cases is_box) (auto simp: after_runs_def)

lemma plain_sufficient_sound:
  "\<not> is_game a \<Longrightarrow> holds M (plain_sufficient g is_box a post) s \<Longrightarrow> after_runs is_box (run M a s) (holds M post)"
proof (induction a arbitrary: post s rule: program_induction)
  case (Ode system domain)
  then show ?case
    by (auto simp: holds_modal after_runs_def simp del: run.simps extended_run.simps
        dest!: reaching_sound flow_without_inputs split: if_splits)
next
  case (Sequence a b)
  have "after_runs is_box (run M (Sequence a b) s) (holds M post)"
    if "holds M (plain_sufficient g is_box a (plain_sufficient g is_box b post)) s"
    unfolding run.simps [abs_def] using Sequence.prems(1)
    by (intro after_sequence [where first = "run M a", OF Sequence.IH(1) [OF _ that]] Sequence.IH(2)) simp_all
  with Sequence.prems show ?case by (simp add: holds_modal del: run.simps split: if_split_asm)
next
  case (Choice a b)
  have "after_runs is_box (run M (Choice a b) s) (holds M post)"
    if "holds M ((if is_box then And else Or) (plain_sufficient g is_box a post) (plain_sufficient g is_box b post)) s"
    unfolding run.simps [abs_def] using Choice.prems(1) by (intro after_choice [OF that] Choice.IH) simp_all
  with Choice.prems show ?case
    by (cases "program_advised g (Choice a b)") (simp_all only: plain_sufficient.simps if_True if_False holds_modal not_False_eq_True)
qed (simp_all add: holds_modal del: run.simps)

primrec progress :: "hints \<Rightarrow> bool \<Rightarrow> extended_program \<Rightarrow> formula \<Rightarrow> formula" where
  "progress g is_box (Hybrid a) post = only_if (\<not> is_game a) (plain_sufficient g is_box a post)"
| "progress g is_box (Flow inputs system domain) post = (
    if is_box then sufficient (fst g) is_box (Flow inputs system domain) post
    else reaching g (Flow inputs system domain) inputs system domain post)"
| "progress g is_box (Jump inputs assignments condition) post =
    sufficient (fst g) is_box (Jump inputs assignments condition) post"
| "progress g is_box (ExtSequence a b) post = progress g is_box a (progress g is_box b post)"
| "progress g is_box (ExtChoice a b) post =
    (if is_box then And else Or) (progress g is_box a post) (progress g is_box b post)"
| "progress g is_box (ExtLoop a) post = (if \<not> is_box then post
    else by_advice (fst g) (ExtLoop a) (\<lambda>told. case told of
      Invariant xs j \<Rightarrow> [only_if (list_all (among xs) (extended_written a))
        (And j (quantified ForAll xs (Imply j (And post (progress g is_box a j)))))]
    | _ \<Rightarrow> []))"

theorem progress_sound:
  "holds M (progress g is_box a post) s \<Longrightarrow> after_runs is_box (extended_run M a s) (holds M post)"
proof (induction a arbitrary: post s)
  case (Hybrid a)
  then show ?case unfolding extended_run.simps [abs_def] by (auto intro: plain_sufficient_sound)
next
  case (Flow inputs system domain)
  with sufficient_sound [of M "fst g" is_box "Flow inputs system domain" post s] show ?case
    by (cases is_box) (simp_all add: after_runs_def reaching_sound del: sufficient.simps extended_run.simps)
next
  case (Jump inputs assignments condition)
  then show ?case unfolding progress.simps by (rule sufficient_sound)
next
  case (ExtSequence a b)
  from ExtSequence.prems show ?case unfolding extended_run.simps [abs_def] progress.simps
    by (rule after_sequence [where first = "extended_run M a", OF ExtSequence.IH(1)]) (rule ExtSequence.IH(2))
next
  case (ExtChoice a b)
  from ExtChoice.prems show ?case unfolding extended_run.simps [abs_def] progress.simps
    by (rule after_choice) (erule ExtChoice.IH)+
next
  case (ExtLoop a)
  show ?case
  proof (cases is_box)
    case True
    with ExtLoop.prems obtain xs j where covered: "list_all (among xs) (extended_written a)" and "holds M j s"
      and kept: "holds M (quantified ForAll xs (Imply j (And post (progress g True a j)))) s"
      by (auto dest!: by_advice_holds split: advice.split_asm)
    have "same_except (among xs) s u \<and> holds M j u" if "(extended_run M a)\<^sup>*\<^sup>* s u" for u
      using that
    proof induction
      case (step middle u)
      have "same_except (among xs) middle u"
        using extended_run_writes [OF step(2)] covered by (auto simp: same_except_def among_iff list_all_iff)
      with True step for_all_holds [OF kept, of middle] ExtLoop.IH [of j middle] show ?case
        by (auto simp: after_runs_def intro: same_except_trans)
    qed (simp add: \<open>holds M j s\<close>)
    with True for_all_holds [OF kept] show ?thesis by (simp add: after_runs_def)
  qed (use ExtLoop.prems in \<open>auto simp: after_runs_def\<close>)
qed

subsection \<open>Formulas\<close>

text \<open>In every state, the stronger formula implies \<open>P\<close>, and the weaker one follows from it.\<close>

definition encloses :: "interpretation \<Rightarrow> (bool \<Rightarrow> formula) \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> bool" where
  "encloses M p P \<longleftrightarrow> (\<forall>s. (holds M (p True) s \<longrightarrow> P s) \<and> (P s \<longrightarrow> holds M (p False) s))"

definition progress_modality :: "hints \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> extended_program \<Rightarrow> formula \<Rightarrow> formula" where
  "progress_modality g stronger is_box a post = (
    if case a of Hybrid b \<Rightarrow> \<not> program_advised g b | _ \<Rightarrow> False then reduce_modality [] stronger is_box a post
    else if stronger then progress g is_box a post else Not (progress g (\<not> is_box) a (Not post)))"

lemma modality_encloses:
  assumes "encloses M p P"
  shows "encloses M (\<lambda>stronger. progress_modality g stronger is_box a (p stronger))
    (\<lambda>s. after_runs is_box (extended_run M a s) P)"
proof -
  have "toward stronger (holds M (reduce_modality [] stronger is_box a (p stronger)) s)
      (after_runs is_box (extended_run M a s) P)" for stronger s
    by (rule reduce_modality_sound) (use assms in \<open>simp add: toward_def encloses_def\<close>)
  note plain = this [of True] this [of False]
  have "holds M (progress g is_box a (p True)) s \<Longrightarrow> after_runs is_box (extended_run M a s) P"
    and "after_runs is_box (extended_run M a s) P \<Longrightarrow> \<not> holds M (progress g (\<not> is_box) a (Not (p False))) s" for s
    using assms progress_sound [of M g is_box a "p True" s] progress_sound [of M g "\<not> is_box" a "Not (p False)" s]
    by (cases is_box; simp add: encloses_def after_runs_def; blast)+
  with plain show ?thesis by (simp add: encloses_def progress_modality_def toward_def)
qed

primrec reduce_plain :: "hints \<Rightarrow> formula \<Rightarrow> bool \<Rightarrow> formula" where
  "reduce_plain g Truth stronger = Truth"
| "reduce_plain g Falsity stronger = Falsity"
| "reduce_plain g (Compare r a b) stronger = Compare r a b"
| "reduce_plain g (Predicate f arguments) stronger = Predicate f arguments"
| "reduce_plain g (Not p) stronger = Not (reduce_plain g p (\<not> stronger))"
| "reduce_plain g (And p q) stronger = And (reduce_plain g p stronger) (reduce_plain g q stronger)"
| "reduce_plain g (Or p q) stronger = Or (reduce_plain g p stronger) (reduce_plain g q stronger)"
| "reduce_plain g (Imply p q) stronger = Imply (reduce_plain g p (\<not> stronger)) (reduce_plain g q stronger)"
| "reduce_plain g (Equiv p q) stronger = (
    if formula_advised g (Equiv p q)
    then And (Imply (reduce_plain g p (\<not> stronger)) (reduce_plain g q stronger))
      (Imply (reduce_plain g q (\<not> stronger)) (reduce_plain g p stronger))
    else Equiv p q)"
| "reduce_plain g (ForAll x p) stronger = ForAll x (reduce_plain g p stronger)"
| "reduce_plain g (ThereExists x p) stronger = ThereExists x (reduce_plain g p stronger)"
| "reduce_plain g (Box a p) stronger =
    (if is_game a then Box a p else progress_modality g stronger True (Hybrid a) (reduce_plain g p stronger))"
| "reduce_plain g (Diamond a p) stronger =
    (if is_game a then Diamond a p else progress_modality g stronger False (Hybrid a) (reduce_plain g p stronger))"

lemma reduce_plain_sound: "encloses M (reduce_plain g p) (holds M p)"
proof (induction p rule: formula_induction)
  case (Box a p)
  from modality_encloses [OF this, of g True "Hybrid a"] show ?case
    by (cases "is_game a") (simp_all add: encloses_def after_runs_def wins_run)
next
  case (Diamond a p)
  from modality_encloses [OF this, of g False "Hybrid a"] show ?case
    by (cases "is_game a") (simp_all add: encloses_def after_runs_def wins_run)
qed (simp add: encloses_def; blast)+

primrec reduce_dal :: "hints \<Rightarrow> extended \<Rightarrow> bool \<Rightarrow> formula" where
  "reduce_dal g (Plain p) stronger = reduce_plain g p stronger"
| "reduce_dal g (ExtNot p) stronger = Not (reduce_dal g p (\<not> stronger))"
| "reduce_dal g (ExtAnd p q) stronger = And (reduce_dal g p stronger) (reduce_dal g q stronger)"
| "reduce_dal g (ExtOr p q) stronger = Or (reduce_dal g p stronger) (reduce_dal g q stronger)"
| "reduce_dal g (ExtImply p q) stronger = Imply (reduce_dal g p (\<not> stronger)) (reduce_dal g q stronger)"
| "reduce_dal g (ExtEquiv p q) stronger = And (Imply (reduce_dal g p (\<not> stronger)) (reduce_dal g q stronger))
    (Imply (reduce_dal g q (\<not> stronger)) (reduce_dal g p stronger))"
| "reduce_dal g (ExtForAll x p) stronger = ForAll x (reduce_dal g p stronger)"
| "reduce_dal g (ExtThereExists x p) stronger = ThereExists x (reduce_dal g p stronger)"
| "reduce_dal g (ExtBox a p) stronger = progress_modality g stronger True a (reduce_dal g p stronger)"
| "reduce_dal g (ExtDiamond a p) stronger = progress_modality g stronger False a (reduce_dal g p stronger)"
| "reduce_dal g (BoxAlways a p) stronger = truth (\<not> stronger)"
| "reduce_dal g (DiamondEventually a p) stronger = truth (\<not> stronger)"
| "reduce_dal g (BoxEventually a p) stronger = truth (\<not> stronger)"
| "reduce_dal g (DiamondAlways a p) stronger = truth (\<not> stronger)"

theorem reduce_dal_sound: "encloses M (reduce_dal g p) (extended_holds M p)"
proof (induction p)
  case (Plain p)
  from reduce_plain_sound show ?case by (simp add: encloses_def)
next
  case (ExtBox a p)
  from modality_encloses [OF this, of g True a] show ?case by (simp add: encloses_def after_runs_def)
next
  case (ExtDiamond a p)
  from modality_encloses [OF this, of g False a] show ?case by (simp add: encloses_def after_runs_def)
qed (simp add: encloses_def; blast)+

end
