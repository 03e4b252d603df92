section \<open>A flow leaves an open set through its boundary, and goes on while it stays bounded\<close>

theory Existence
  imports "../Analysis/Picard" FirstOrder Margins Ode
begin

definition is_continuous :: "equations \<Rightarrow> term \<Rightarrow> bool" where
  "is_continuous system e \<longleftrightarrow> has_margins system e \<and> margins system e = []"

fun is_open :: "equations \<Rightarrow> formula \<Rightarrow> bool" where
  "is_open system (And p q) \<longleftrightarrow> is_open system p \<and> is_open system q"
| "is_open system (Or p q) \<longleftrightarrow> is_open system p \<and> is_open system q"
| "is_open system (Compare r a b) \<longleftrightarrow>
    (r = Greater \<or> r = Less) \<and> is_continuous system a \<and> is_continuous system b"
| "is_open system _ \<longleftrightarrow> False"

fun relaxed :: "formula \<Rightarrow> formula" where
  "relaxed (And p q) = And (relaxed p) (relaxed q)"
| "relaxed (Or p q) = Or (relaxed p) (relaxed q)"
| "relaxed (Compare r a b) = Compare (if r = Greater then GreaterEqual else LessEqual) a b"
| "relaxed p = p"

definition ode_enclose :: "formula \<Rightarrow> inference option" where
  "ode_enclose goal = on_flow goal (\<lambda>system domain post.
    if is_open system post
    then Some [initially domain post, With All [(Right, Box (Ode system (And domain (relaxed post))) post)]]
    else None)"

lemma holds_relaxed: "is_open system p \<Longrightarrow> holds M p s \<Longrightarrow> holds M (relaxed p) s"
  by (induction system p rule: is_open.induct) auto

text \<open>Both the formula and the opposite of its relaxation last for a while, in each direction.\<close>

lemma open_lasts:
  assumes solved: "solves M system flow t" and "is_open system p"
  shows "(holds M p (flow t) \<longrightarrow> soon (\<lambda>h. holds M p (flow (t + c * h)))) \<and>
    (\<not> holds M (relaxed p) (flow t) \<longrightarrow> soon (\<lambda>h. \<not> holds M p (flow (t + c * h))))"
  using assms(2)
proof (induction p rule: formula_induction)
  case (Compare r a b)
  have less: "soon (\<lambda>h. value M a (flow (t + c * h)) < value M b (flow (t + c * h)))"
    if "is_continuous system a" "is_continuous system b" "value M a (flow t) < value M b (flow t)" for a b
  proof -
    from that have "isCont (\<lambda>u. value M b (flow u) - value M a (flow u)) t"
      by (intro isCont_diff continuous_along [OF solved]) (simp_all add: is_continuous_def)
    from order_tendstoD(1) [OF continuous_nearby [OF this], of 0 c] that(3) show ?thesis by simp
  qed
  have "soon (\<lambda>h. \<not> value M b (flow (t + c * h)) < value M a (flow (t + c * h)))"
    if "is_continuous system a" "is_continuous system b" "value M a (flow t) < value M b (flow t)" for a b
    using less [OF that] by eventually_elim simp
  with Compare less show ?case by auto
next
  case (And p q)
  then show ?case by (simp add: eventually_conj_iff del: de_Morgan_conj) (blast intro: eventually_mono)
next
  case (Or p q)
  then show ?case by (simp add: eventually_conj_iff) (blast intro: eventually_mono)
qed simp_all

lemma ode_enclose_sound: "sound (ode_enclose goal)"
  unfolding ode_enclose_def
proof (induction rule: on_flow_sound)
  case (along M system domain post flow duration)
  from along(2,3) have "is_open system post" and first: "excluded M (flow 0) (initially domain post)"
    and box: "holds M (Box (Ode system (And domain (relaxed post))) post) (flow 0)"
    by (auto simp del: holds.simps split: if_splits)
  note lasts = open_lasts [OF followsD(1) [OF along(5)] \<open>is_open system post\<close>]
  from along(4) have "duration \<in> {0..duration}" by simp
  then show ?case
  proof (induction rule: interval_induction
      [where P = "\<lambda>t. holds M post (flow t)", consumes 1, case_names start goes_on closed])
    case start
    show ?case by (rule initially_shows [OF along(5) first along(4)])
  next
    case (goes_on t)
    with lasts [of t 1] show ?case by simp
  next
    case (closed t)
    have "holds M (relaxed post) (flow t)"
    proof (rule ccontr)
      assume "\<not> ?thesis"
      with lasts [of t "- 1"] closed have "soon (\<lambda>h. \<not> holds M post (flow (t - h)))" by simp
      from soon_once [OF eventually_conj [OF this soon_below [OF \<open>0 < t\<close>]]] closed show False by auto
    qed
    with closed holds_relaxed [OF \<open>is_open system post\<close>]
    have "holds M (relaxed post) (flow u)" if "u \<in> {0..t}" for u using that by (cases "u = t") auto
    with along(5) closed(2) have "follows M system (And domain (relaxed post)) flow t"
      by (simp add: follows_def)
    from box_along [OF box this] closed(1) show ?case by simp
  qed
qed

subsection \<open>Existence\<close>

text \<open>A solution that cannot leave a set near which the right sides are tame lasts for ever.\<close>

lemma solution_lasts:
  assumes tame: "\<And>x e. map_of system x = Some e \<Longrightarrow> tame_near S (\<lambda>s. value M e (pinned system start s))"
    and trapped: "\<And>s. run M (Ode system Truth) start s \<Longrightarrow> s \<in> S"
  obtains flow where "flow 0 = start" and "\<And>t. 0 \<le> t \<Longrightarrow> solves M system flow t \<and> flow t \<in> S"
proof -
  let ?rate = "\<lambda>x s. value M (lie system (Var x)) (pinned system start s)"
  let ?moving = "dom (map_of system)"
  have "\<forall>x \<in> ?moving. \<exists>g. tame g \<and> around S (\<lambda>s. g s = ?rate x s)"
    using tame by (auto simp: lie_def tame_near_def)
  from bchoice [OF this] obtain g where g: "\<forall>x \<in> ?moving. tame (g x) \<and> around S (\<lambda>s. g x s = ?rate x s)" ..
  then have "\<forall>\<^sub>F K in at_top. \<forall>x \<in> ?moving. tame_by K (g x)"
    by (intro eventually_ball_finite finite_dom_map_of) (simp add: tame_def)
  from eventually_happens' [OF _ eventually_conj [OF this eventually_gt_at_top [of 0]]]
  obtain K where "0 < K" and K: "\<forall>x \<in> ?moving. tame_by K (g x)" by auto
  from g have "soon (\<lambda>r. \<forall>x \<in> ?moving. \<forall>s \<in> S. \<forall>s'. close_by r s s' \<longrightarrow> g x s' = ?rate x s')"
    by (intro eventually_ball_finite [OF finite_dom_map_of]) blast
  from soon_once [OF eventually_conj [OF this soon_below [OF zero_less_one]]] obtain r where "0 < r"
    and agree: "\<And>x s s'. x \<in> ?moving \<Longrightarrow> s \<in> S \<Longrightarrow> close_by r s s' \<Longrightarrow> g x s' = ?rate x s'"
    by blast
  interpret tame_field "\<lambda>x. if x \<in> ?moving then g x else (\<lambda>_. 0)" K start
    using \<open>0 < K\<close> K by unfold_locales (auto simp: tame_by_def dest: close_by_nonnegative)
  obtain y where y: "integrates y y" using solution_exists by blast
  define flow where "flow t = pinned system start (y t)" for t
  have start: "flow 0 = start" using y by (simp add: flow_def integrates_def pinned_same)
  have steady: "close_by r (flow u) (flow t)" if "0 \<le> u" "0 \<le> t" "\<bar>u - t\<bar> \<le> r / K" for u t
  proof (rule close_by_mono)
    show "close_by (K * \<bar>u - t\<bar>) (flow u) (flow t)"
      using integral_steady [OF y] that \<open>0 < K\<close> by (simp add: steady_def close_by_def flow_def pinned_def)
  qed (use that \<open>0 < K\<close> in \<open>simp add: field_simps\<close>)
  have unmoved: "flow t = y t" if "0 \<le> t" for t
  proof -
    have "y t x = start x" if "x \<notin> ?moving" for x
      by (rule same_rate_same_value [of t "\<lambda>u. y u x" "\<lambda>_. 0" "\<lambda>_. start x"])
        (use y [unfolded integrates_def, THEN conjunct2, THEN spec [of _ x], unfolded if_not_P [OF that]]
          y [unfolded integrates_def, THEN conjunct1] \<open>0 \<le> t\<close> in simp_all)
    then show ?thesis by (auto simp: flow_def pinned_def defines_def fun_eq_iff domIff)
  qed
  have solved: "solves M system flow t" if "0 \<le> t" "s \<in> S" "close_by r s (flow t)" for s t
  proof (rule solvesI)
    fix x e
    assume found: "map_of system x = Some e"
    then have moving: "x \<in> ?moving" and "(\<lambda>u. flow u x) = (\<lambda>u. y u x)"
      by (auto simp: flow_def pinned_def defines_def)
    moreover have "g x (y t) = value M e (flow t)"
      using agree [OF moving that(2,3)] unmoved [OF that(1)] by (simp add: lie_def found flow_def)
    ultimately show "has_rate (\<lambda>u. flow u x) t (value M e (flow t))"
      using y [unfolded integrates_def, THEN conjunct2, rule_format, OF that(1), of x]
      by (simp only: if_True)
  qed (simp add: flow_def pinned_def defines_def)
  have reached: "flow t \<in> S" if "0 \<le> t" "\<forall>u \<in> {0..t}. solves M system flow u" for t
    using that start by (intro trapped) auto
  have lasts: "\<forall>t \<in> {0..real n * (r / K)}. solves M system flow t" for n
  proof (induction n)
    case 0
    show ?case using solved [OF _ trapped [OF stops_at_once]] start close_by_refl [of r start] \<open>0 < r\<close>
      by simp
  next
    case (Suc n)
    let ?end = "real n * (r / K)"
    have "0 \<le> ?end" using \<open>0 < r\<close> \<open>0 < K\<close> by simp
    have "solves M system flow t" if "?end < t" "t \<le> ?end + r / K" for t
      using that \<open>0 \<le> ?end\<close> by (intro solved [OF _ reached [OF _ Suc] steady]) linarith+
    with Suc show ?case unfolding of_nat_Suc distrib_right by force
  qed
  have "solves M system flow t" if "0 \<le> t" for t
    using reals_Archimedean3 [OF divide_pos_pos [OF \<open>0 < r\<close> \<open>0 < K\<close>]] lasts that
    by (meson atLeastAtMost_iff less_imp_le)
  with reached show ?thesis by (intro that [of flow] start) simp
qed

definition within_bounds :: "equations \<Rightarrow> term \<Rightarrow> formula list" where
  "within_bounds system b = map (\<lambda>x. Compare Less (Pow (Var x) 2) b) (map fst system) @
    map (\<lambda>m. Compare Greater (Mul m b) (natural 1)) (concat (map (margins system) (map snd system)))"

definition ode_exists :: "equations \<Rightarrow> term \<Rightarrow> inference option" where
  "ode_exists system b = (
    if list_ex (\<lambda>x. map_of system x = Some (natural 1)) (map fst system) \<and> \<not> evolves system b \<and>
      list_all (has_margins system) (map snd system)
    then adding (Diamond (Ode system Truth) (Not (foldr And (within_bounds system b) Truth)))
    else None)"

lemma bounds_are_left:
  assumes clock: "map_of system c = Some (natural 1)" and "\<not> evolves system b"
    and smooth: "list_all (has_margins system) (map snd system)"
    and trapped: "\<And>s. run M (Ode system Truth) start s \<Longrightarrow> \<forall>p \<in> set (within_bounds system b). holds M p s"
  shows False
proof -
  let ?S = "Collect (run M (Ode system Truth) start)" and ?b = "value M b start"
  have same: "same_except (defines system) start s" if "s \<in> ?S" for s
    using run_writes [of M "Ode system Truth"] that by (simp del: run.simps)
  have square: "(s x)\<^sup>2 < ?b" if "s \<in> ?S" "map_of system x = Some e" for s x e
    using trapped [of s] that(1) map_of_SomeD [OF that(2)] value_same [OF same [OF that(1)] assms(2), of M]
    by (force simp: within_bounds_def ball_Un simp del: run.simps)
  then have bounded: "\<bar>s x\<bar> \<le> sqrt ?b" if "s \<in> ?S" "map_of system x = Some e" for s x e
    using that by (metis less_imp_le real_sqrt_abs real_sqrt_le_mono)
  have "0 < ?b"
    using square [OF _ clock, of start] stops_at_once [of M Truth]
    by (simp del: run.simps) (meson le_less_trans zero_le_power2)
  have "tame_near ?S (\<lambda>s. value M e (pinned system start s))" if "map_of system x = Some e" for x e
  proof (rule margins_sound [of _ _ "1 / ?b"])
    note member = map_of_SomeD [OF that]
    then show "has_margins system e" using smooth by (force simp: list_all_iff)
    have "1 < value M m s * value M b s" if "m \<in> set (margins system e)" "s \<in> ?S" for m s
      using trapped [of s] that member by (force simp: within_bounds_def ball_Un simp del: run.simps)
    with \<open>0 < ?b\<close> show "\<forall>m \<in> set (margins system e). \<forall>s \<in> ?S. 1 / ?b \<le> value M m (pinned system start s)"
      by (metis pinned_same same value_same [OF _ assms(2)] less_imp_le pos_divide_le_eq)
  qed (use bounded \<open>0 < ?b\<close> in \<open>auto simp: defines_def simp del: run.simps\<close>)
  then obtain flow where "flow 0 = start" and lasts: "\<And>t. 0 \<le> t \<Longrightarrow> solves M system flow t \<and> flow t \<in> ?S"
    using solution_lasts by blast
  define late where "late = \<bar>sqrt ?b - start c\<bar> + 1"
  have "0 \<le> late" by (simp add: late_def)
  have "flow late c = start c + late"
    by (rule same_rate_same_value [of late "\<lambda>u. flow u c" "\<lambda>_. 1" "\<lambda>u. start c + u"])
      (use solves_moving [OF lasts [THEN conjunct1] clock] \<open>flow 0 = start\<close> \<open>0 \<le> late\<close>
        in \<open>auto intro!: derivative_eq_intros\<close>)
  with bounded [OF lasts [OF \<open>0 \<le> late\<close>, THEN conjunct2] clock] late_def show False by linarith
qed

lemma ode_exists_sound: "sound (ode_exists system b)"
proof -
  have all: "holds M (foldr And facts Truth) s \<longleftrightarrow> (\<forall>p \<in> set facts. holds M p s)" for M facts s
    by (induction facts) simp_all
  have "holds M (Diamond (Ode system Truth) (Not (foldr And (within_bounds system b) Truth))) s"
    if "map_of system c = Some (natural 1)" "\<not> evolves system b"
      "list_all (has_margins system) (map snd system)" for M s c
    using bounds_are_left [OF that, of M s] unfolding holds.simps wins_ode all by blast
  then show ?thesis by (auto simp: ode_exists_def list_ex_iff simp del: holds.simps intro!: adding_valid)
qed

end
