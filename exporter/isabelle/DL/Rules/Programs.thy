section \<open>Discrete programs, loops and games\<close>

theory Programs
  imports "../Sequent"
begin

text \<open>The context \<open>C\<close>: the formulas whose truth no run of the program changes.\<close>

abbreviation constants :: "program \<Rightarrow> context" where
  "constants a \<equiv> Avoiding (written a)"

text \<open>Uses a valid equivalence inside a formula of the conclusion.\<close>

definition rewriting :: "signed \<Rightarrow> formula \<Rightarrow> formula \<Rightarrow> inference option" where
  "rewriting f old new = infer [f] [With All [(fst f, replace old new (snd f))]]"

lemma rewriting_equivalent:
  "(\<And>M s. holds M new s \<longleftrightarrow> holds M old s) \<Longrightarrow> sound (rewriting f old new)"
  by (cases f) (simp add: rewriting_def sound_def holds_replace)

definition unfolded :: "formula \<Rightarrow> formula option" where
  "unfolded modality = (case modality of
    Box (Assign x e) p \<Rightarrow> Some (substitute x e p)
  | Diamond (Assign x e) p \<Rightarrow> Some (substitute x e p)
  | Box (AssignAny x) p \<Rightarrow> Some (ForAll x p)
  | Diamond (AssignAny x) p \<Rightarrow> Some (ThereExists x p)
  | Box (Test q) p \<Rightarrow> Some (Imply q p)
  | Diamond (Test q) p \<Rightarrow> Some (And q p)
  | Box (Sequence a b) p \<Rightarrow> Some (Box a (Box b p))
  | Diamond (Sequence a b) p \<Rightarrow> Some (Diamond a (Diamond b p))
  | Box (Choice a b) p \<Rightarrow> Some (And (Box a p) (Box b p))
  | Diamond (Choice a b) p \<Rightarrow> Some (Or (Diamond a p) (Diamond b p))
  | Box (Loop a) p \<Rightarrow> Some (And p (Box a modality))
  | Diamond (Loop a) p \<Rightarrow> Some (Or p (Diamond a modality))
  | Box (DualGame a) p \<Rightarrow> Some (Diamond a p)
  | Diamond (DualGame a) p \<Rightarrow> Some (Box a p)
  | _ \<Rightarrow> None)"

definition unfold :: "signed \<Rightarrow> formula \<Rightarrow> inference option" where
  "unfold f modality = Option.bind (unfolded modality) (rewriting f modality)"

lemma holds_unfolded: "unfolded modality = Some q \<Longrightarrow> holds M q s \<longleftrightarrow> holds M modality s"
proof -
  have loops:
    "holds M (Box (Loop a) p) s \<longleftrightarrow> holds M (And p (Box a (Box (Loop a) p))) s"
    "holds M (Diamond (Loop a) p) s \<longleftrightarrow> holds M (Or p (Diamond a (Diamond (Loop a) p))) s" for a p
    unfolding holds.simps by (subst wins_loop, simp)+
  show "unfolded modality = Some q \<Longrightarrow> ?thesis"
    by (auto simp: unfolded_def loops [symmetric] simp del: holds.simps
        split: formula.split_asm program.split_asm) auto
qed

lemma unfold_sound: "sound (unfold f modality)"
  unfolding unfold_def
  by (cases "unfolded modality") (simp_all add: rewriting_equivalent holds_unfolded)

definition assign :: "signed \<Rightarrow> name \<Rightarrow> inference option" where
  "assign f y = (
    let renamed = \<lambda>x e p. infer_fresh y [f]
      [With (Swapped x y) [(Left, Compare Equal (Var x) (term_swap x y e)), (fst f, p)]]
    in case snd f of
      Box (Assign x e) p \<Rightarrow> renamed x e p
    | Diamond (Assign x e) p \<Rightarrow> renamed x e p
    | _ \<Rightarrow> None)"

lemma assign_renamed:
  assumes "\<not> named y x" and "\<not> term_mentions y e" and "\<not> mentions y p"
  shows "\<exists>v. swap_state x y (s(y := v)) x = value M e (s(y := v)) \<and>
    (holds M p (swap_state x y (s(y := v))) \<longleftrightarrow> holds M p (s(x := value M e s)))"
proof (intro exI conjI)
  let ?s = "swap_state x y (s(y := value M e s))"
  show "?s x = value M e (s(y := value M e s))"
    using assms by (simp add: value_update swap_state_def swap_name_def)
  show "holds M p ?s \<longleftrightarrow> holds M p (s(x := value M e s))"
    by (rule holds_same [OF _ assms(3)])
      (auto simp: same_except_def named_def swap_state_def swap_name_def)
qed

lemma assign_sound: "sound (assign f y)"
  by (cases f)
    (auto simp: assign_def intro!: soundI split: formula.split program.split; metis assign_renamed)

definition dual :: "signed \<Rightarrow> inference option" where
  "dual f = (case snd f of
    Box a p \<Rightarrow> infer [f] [With All [(opposite (fst f), Diamond a (Not p))]]
  | Diamond a p \<Rightarrow> infer [f] [With All [(opposite (fst f), Box a (Not p))]]
  | _ \<Rightarrow> None)"

lemma opposite_left [simp]: "opposite side = Left \<longleftrightarrow> side \<noteq> Left"
  by (cases side) simp_all

lemma dual_sound: "sound (dual f)"
  by (cases f) (auto simp: dual_def intro!: soundI split: formula.split)

definition vacuous :: "formula \<Rightarrow> inference option" where
  "vacuous goal = (case goal of
    Box a p \<Rightarrow> if is_game a then None else infer [(Right, goal)] [With (constants a) [(Right, p)]]
  | _ \<Rightarrow> None)"

lemma vacuous_sound: "sound (vacuous goal)"
  by (cases goal) (simp_all add: vacuous_def sound_def wins_run, meson run_writes)

definition box_and :: "formula \<Rightarrow> inference option" where
  "box_and goal = (case goal of
    Box a (And p q) \<Rightarrow> if is_game a then None
      else infer [(Right, goal)] [With All [(Right, Box a p)], With All [(Right, Box a q)]]
  | _ \<Rightarrow> None)"

lemma box_and_sound: "sound (box_and goal)"
  by (auto simp: box_and_def wins_run intro!: soundI split: formula.split)

definition monotone :: "formula \<Rightarrow> formula \<Rightarrow> inference option" where
  "monotone goal q = (
    let by_way_of = \<lambda>stronger a p. infer [(Right, goal)]
      [With All [(Right, stronger)], With (constants a) [(Left, q), (Right, p)]]
    in case goal of
      Box a p \<Rightarrow> by_way_of (Box a q) a p
    | Diamond a p \<Rightarrow> by_way_of (Diamond a q) a p
    | _ \<Rightarrow> None)"

lemma monotone_sound: "sound (monotone goal q)"
proof -
  have "sound (monotone (Box a p) q)" for a p
    using wins_within [of M a "\<lambda>u. \<not> holds M p u" s "\<lambda>u. \<not> holds M q u" for M s]
    by (simp add: monotone_def sound_def) blast
  moreover have "sound (monotone (Diamond a p) q)" for a p
    using wins_within [of M a "holds M q" s "holds M p" for M s]
    by (simp add: monotone_def sound_def) blast
  ultimately show ?thesis by (cases goal) (simp_all add: monotone_def)
qed

definition induction :: "formula \<Rightarrow> formula \<Rightarrow> inference option" where
  "induction goal j = (case goal of
    Box (Loop a) p \<Rightarrow> infer [(Right, goal)]
      [With All [(Right, j)],
       With (constants a) [(Left, j), (Right, Box a j)],
       With (constants a) [(Left, j), (Right, p)]]
  | _ \<Rightarrow> None)"

lemma loop_invariant:
  assumes start: "holds M j s"
    and step: "\<And>s'. same_except (among (written a)) s s' \<Longrightarrow> holds M j s' \<Longrightarrow> holds M (Box a j) s'"
    and exit: "\<And>s'. same_except (among (written a)) s s' \<Longrightarrow> holds M j s' \<Longrightarrow> holds M p s'"
  shows "holds M (Box (Loop a) p) s"
proof -
  have "same_except (among (written a)) s u \<longrightarrow> \<not> holds M j u"
    if "wins M (Loop a) (\<lambda>u. \<not> holds M p u) u" for u
    using that
  proof (induction rule: wins_loop_induct)
    case (round u)
    have "wins M a (\<lambda>u. \<not> holds M j u) u" if "same_except (among (written a)) s u"
      by (rule wins_within [OF round]) (use same_except_trans [OF that] in blast)
    with step [of u] show ?case by auto
  qed (use exit in blast)
  from this [of s] start show ?thesis by auto
qed

lemma induction_sound: "sound (induction goal j)"
  by (simp add: induction_def sound_def del: holds.simps split: formula.split program.split)
    (meson loop_invariant)

definition convergence :: "formula \<Rightarrow> name \<Rightarrow> formula \<Rightarrow> inference option" where
  "convergence goal v j = (case goal of
    Diamond (Loop a) p \<Rightarrow> infer_fresh v [(Right, goal)]
      [With All [(Right, ThereExists v j)],
       With (constants a) [(Left, compare_zero Greater (Var v)), (Left, j),
         (Right, Diamond a (substitute v (Sub (Var v) (natural 1)) j))],
       With (constants a) [(Left, compare_zero LessEqual (Var v)), (Left, j), (Right, p)]]
  | _ \<Rightarrow> None)"

lemma loop_variant:
  assumes unused: "\<not> mentions v (Diamond (Loop a) p)"
    and step: "\<And>c s'. same_except (among (written a)) (s(v := c)) s' \<Longrightarrow> 0 < s' v \<Longrightarrow> holds M j s' \<Longrightarrow>
      wins M a (\<lambda>next. holds M j (next(v := next v - 1))) s'"
    and exit: "\<And>c s'. same_except (among (written a)) (s(v := c)) s' \<Longrightarrow> s' v \<le> 0 \<Longrightarrow> holds M j s' \<Longrightarrow>
      holds M p s'"
    and start: "holds M j (s(v := c))"
  shows "holds M (Diamond (Loop a) p) s"
proof -
  let ?goal = "Diamond (Loop a) p" and ?same = "same_except (among (written a))"
  have "holds M ?goal s'" if "s' v \<le> real n" "?same (s(v := s' v)) s'" "holds M j s'" for n s'
    using that
  proof (induction n arbitrary: s')
    case 0
    then show ?case using exit wins_loop by force
  next
    case (Suc n)
    show ?case
    proof (cases "s' v \<le> 0")
      case True
      then show ?thesis using exit Suc.prems wins_loop by force
    next
      case False
      have "holds M ?goal later"
        if same: "?same s' later" and closer: "holds M j (later(v := later v - 1))" for later
      proof -
        have "later v = s' v"
          using same unmentioned_unwritten [of v a] unused by (simp add: same_except_def)
        moreover have "?same (s(v := later v - 1)) (later(v := later v - 1))"
          using same_except_both [OF same_except_trans [OF Suc.prems(2) same], of v] by simp
        ultimately have "holds M ?goal (later(v := later v - 1))"
          using Suc.prems(1) by (intro Suc.IH closer) simp_all
        then show ?thesis by (simp only: holds_update [OF unused])
      qed
      with False have "wins M a (wins M (Loop a) (holds M p)) s'"
        by (intro wins_within [OF step [OF Suc.prems(2) _ Suc.prems(3)]]) simp_all
      then show ?thesis unfolding holds.simps by (subst wins_loop) simp
    qed
  qed
  moreover obtain n where "c \<le> real n" using real_arch_simple by blast
  ultimately have "holds M ?goal (s(v := c))" using start by (metis fun_upd_same same_except_refl)
  then show ?thesis by (simp only: holds_update [OF unused])
qed

lemma convergence_sound: "sound (convergence goal v j)"
proof -
  have "sound (convergence (Diamond (Loop a) p) v j)" for a p
    unfolding convergence_def formula.case program.case
  proof (rule soundI, goal_cases)
    case (1 M s)
    then obtain c where "holds M j (s(v := c))" by auto
    then have "holds M (Diamond (Loop a) p) s"
      by (rule loop_variant [rotated 3]) (use 1(2) in \<open>simp; blast\<close>)+
    with 1(1) show False by auto
  qed
  then show ?thesis by (auto simp: convergence_def split: formula.split program.split)
qed

end
