section \<open>DAL: a sufficient condition in plain dL for each modality\<close>

theory Dal
  imports DalCuts DalReach
begin

text \<open>
  Advice says which invariants and witnesses to use. Wrong advice gives a condition that cannot be
  proved, so nothing is assumed of it.
\<close>

datatype (plugins only: code) advice =
    Invariant "name list" formula
  | Cuts equations "(formula \<times> term) list"
  | Steer equations

type_synonym advised = "(extended_program \<times> advice) list"

primrec extended_written :: "extended_program \<Rightarrow> name list" where
  "extended_written (Hybrid a) = written a"
| "extended_written (Flow inputs system domain) = map fst system"
| "extended_written (Jump inputs assignments condition) = map fst assignments"
| "extended_written (ExtSequence a b) = extended_written a @ extended_written b"
| "extended_written (ExtChoice a b) = extended_written a @ extended_written b"
| "extended_written (ExtLoop a) = extended_written a"

lemma extended_run_writes: "extended_run M a s s' \<Longrightarrow> same_except (among (extended_written a)) s s'"
proof (induction a arbitrary: s s')
  case (Flow inputs system domain)
  then obtain flow duration where "0 \<le> duration" and ends: "flow 0 = s" "flow duration = s'"
    and "\<forall>t \<in> {0..duration}. \<exists>chosen. drives M inputs system domain flow t chosen"
    unfolding extended_run.simps by blast
  then obtain chosen where "drives M inputs system domain flow 0 chosen" by force
  from drives_constant [OF this, of duration] ends show ?case by simp
next
  case (Jump inputs assignments condition)
  then obtain chosen where "s' = (\<lambda>x. case map_of assignments x of Some e \<Rightarrow> value M e chosen | None \<Rightarrow> s x)"
    unfolding extended_run.simps by blast
  then show ?case by (simp add: same_except_def defines_def)
next
  case (ExtSequence a b)
  then obtain middle where "extended_run M a s middle" and "extended_run M b middle s'" by auto
  from ExtSequence.IH(1) [OF this(1)] ExtSequence.IH(2) [OF this(2)] show ?case
    by (simp add: same_except_def among_iff)
next
  case (ExtChoice a b)
  then have "same_except (among (extended_written a)) s s' \<or> same_except (among (extended_written b)) s s'"
    unfolding extended_run.simps by blast
  then show ?case unfolding same_except_def among_iff extended_written.simps set_append by blast
next
  case (ExtLoop a)
  from ExtLoop.prems have "(extended_run M a)\<^sup>*\<^sup>* s s'" by simp
  then show ?case by induction (auto dest: ExtLoop.IH intro: same_except_trans)
qed (simp add: run_writes)

text \<open>The disjunction of what \<open>reduce\<close> makes of each piece of advice for a program.\<close>

definition by_advice :: "advised \<Rightarrow> extended_program \<Rightarrow> (advice \<Rightarrow> formula list) \<Rightarrow> formula" where
  "by_advice advised key reduce = any_of (concat (map (\<lambda>(a, told). if a = key then reduce told else []) advised))"

lemma by_advice_holds: "holds M (by_advice advised key reduce) s \<Longrightarrow> \<exists>told. \<exists>p \<in> set (reduce told). holds M p s"
  by (auto simp: by_advice_def split: if_splits)

definition modal :: "bool \<Rightarrow> program \<Rightarrow> formula \<Rightarrow> formula" where
  "modal is_box a post = (if is_box then Box a post else Diamond a post)"

definition after_runs :: "bool \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> bool" where
  "after_runs is_box runs P \<longleftrightarrow> (if is_box then \<forall>s'. runs s' \<longrightarrow> P s' else \<exists>s'. runs s' \<and> P s')"

lemma holds_modal: "\<not> is_game a \<Longrightarrow> holds M (modal is_box a post) s \<longleftrightarrow> after_runs is_box (run M a s) (holds M post)"
  by (simp add: modal_def after_runs_def wins_run)

primrec sufficient :: "advised \<Rightarrow> bool \<Rightarrow> extended_program \<Rightarrow> formula \<Rightarrow> formula" where
  "sufficient advised is_box (Hybrid a) post = only_if (\<not> is_game a) (modal is_box a post)"
| "sufficient advised is_box (Flow inputs system domain) post =
    only_if (\<not> list_ex (defines system) inputs \<and> \<not> any_free (among inputs) post)
      (by_advice advised (Flow inputs system domain) (\<lambda>told. case told of
        Cuts old cuts \<Rightarrow> if is_box then [by_cuts inputs system domain old cuts post] else []
      | Steer choices \<Rightarrow> if is_box then []
          else [only_if (map fst choices = inputs) (Diamond (steered choices system domain) post)]
      | _ \<Rightarrow> []))"
| "sufficient advised is_box (Jump inputs assignments condition) post =
    only_if (\<not> list_ex (defines assignments) inputs \<and> \<not> any_free (among inputs) post \<and> in_any_order assignments)
      (if is_box then quantified ForAll inputs (Imply condition (assigning assignments post))
       else quantified ThereExists inputs (And condition (assigning assignments post)))"
| "sufficient advised is_box (ExtSequence a b) post =
    sufficient advised is_box a (sufficient advised is_box b post)"
| "sufficient advised is_box (ExtChoice a b) post =
    (if is_box then And else Or) (sufficient advised is_box a post) (sufficient advised is_box b post)"
| "sufficient advised is_box (ExtLoop a) post = (if \<not> is_box then post
    else by_advice advised (ExtLoop a) (\<lambda>told. case told of
      Invariant xs j \<Rightarrow> [only_if (list_all (among xs) (extended_written a))
        (And j (quantified ForAll xs (Imply j (And post (sufficient advised True a j)))))]
    | _ \<Rightarrow> []))"

theorem sufficient_sound:
  "holds M (sufficient advised is_box a post) s \<Longrightarrow> after_runs is_box (extended_run M a s) (holds M post)"
proof (induction a arbitrary: is_box post s)
  case (Hybrid a)
  then show ?case by (auto simp: holds_modal after_runs_def)
next
  case (Flow inputs system domain)
  then have local: "\<not> list_ex (defines system) inputs" "\<not> any_free (among inputs) post" by simp_all
  from Flow consider (cuts) old cuts where "is_box" "holds M (by_cuts inputs system domain old cuts post) s"
    | (steer) choices where "\<not> is_box" "map fst choices = inputs"
      "holds M (Diamond (steered choices system domain) post) s"
    by (auto simp del: holds.simps dest!: by_advice_holds split: advice.split_asm if_split_asm)
  then show ?case
  proof cases
    case cuts
    with by_cuts_sound [OF local cuts(2)] show ?thesis by (simp add: after_runs_def del: extended_run.simps)
  next
    case steer
    then obtain s' where "run M (steered choices system domain) s s'" "holds M post s'"
      by (auto simp: steered_def simp del: run.simps)
    with steered_run [OF this(1)] steer show ?thesis by (auto simp: after_runs_def simp del: extended_run.simps)
  qed
next
  case (Jump inputs assignments condition)
  then have local: "in_any_order assignments" "\<not> any_free (among inputs) post" by simp_all
  from Jump show ?case
    by (cases is_box; simp add: after_runs_def with_inputs_same)
      (use jump_holds [OF local] in \<open>fastforce dest: for_all_holds exists_holds\<close>)+
next
  case (ExtSequence a b)
  from ExtSequence.IH(1) [OF ExtSequence.prems [unfolded sufficient.simps]] ExtSequence.IH(2) [of is_box post]
  show ?case unfolding after_runs_def extended_run.simps by (cases is_box; simp; blast)
next
  case (ExtChoice a b)
  from ExtChoice.IH [of is_box post s] ExtChoice.prems show ?case
    by (cases is_box) (auto simp: after_runs_def)
next
  case (ExtLoop a)
  show ?case
  proof (cases is_box)
    case True
    with ExtLoop.prems obtain xs j where covered: "list_all (among xs) (extended_written a)" and "holds M j s"
      and kept: "holds M (quantified ForAll xs (Imply j (And post (sufficient advised True a j)))) s"
      by (auto dest!: by_advice_holds split: advice.split_asm)
    have "same_except (among xs) s u \<and> holds M j u" if "(extended_run M a)\<^sup>*\<^sup>* s u" for u
      using that
    proof induction
      case (step middle u)
      have "same_except (among xs) middle u"
        using extended_run_writes [OF step(2)] covered by (auto simp: same_except_def among_iff list_all_iff)
      with step for_all_holds [OF kept, of middle] ExtLoop.IH [of True j middle] show ?case
        by (auto simp: after_runs_def intro: same_except_trans)
    qed (simp add: \<open>holds M j s\<close>)
    with True for_all_holds [OF kept] show ?thesis by (simp add: after_runs_def)
  qed (use ExtLoop.prems in \<open>auto simp: after_runs_def\<close>)
qed

end
