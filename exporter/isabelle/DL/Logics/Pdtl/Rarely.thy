section \<open>PdTL: when a formula fails for no time along the solutions of one differential equation\<close>

theory Rarely
  imports Null PdtlClosure
begin

declare fun_upd_apply [simp del] wins_flow [simp del] wins_least [simp del] flow_run [simp del]
  function_in.simps [simp del] extended_holds.simps(11-14) [simp del]

lemma hardly_fails_iff:
  "hardly_fails M P system domain s \<longleftrightarrow> (\<forall>flow duration. flow 0 = s \<longrightarrow> follows M system domain flow duration \<longrightarrow>
    takes_no_time {t \<in> {0..duration}. \<not> P (flow t)})"
  unfolding hardly_fails_def follows_def ..

subsection \<open>Parts of solutions\<close>

lemma solves_delayed:
  assumes "solves M system flow (t + delay)"
  shows "solves M system (\<lambda>u. flow (u + delay)) t"
proof (rule solvesI, goal_cases)
  case (1 x e)
  from solves_moving [OF assms this] show ?case by (simp only: DERIV_shift)
next
  case (2 x u)
  from solves_resting [OF assms this] show ?case by metis
qed

lemma rate_joined:
  assumes meet: "f joint = g joint" and before: "t \<le> joint \<Longrightarrow> has_rate f t d" and later: "joint \<le> t \<Longrightarrow> has_rate g t d"
  shows "has_rate (\<lambda>u. if u \<le> joint then f u else g u) t d"
proof (cases t joint rule: linorder_cases)
  case less
  then show ?thesis by (intro rate_within [OF before, of "{..<joint}"]) simp_all
next
  case equal
  with before later have "((\<lambda>u. if u \<le> t then (f u - f t) / (u - t) else (g u - g t) / (u - t)) \<longlongrightarrow> d) (at t)"
    by (intro filterlim_If tendsto_mono [OF inf_le1]) (simp_all add: has_field_derivative_iff)
  with meet show ?thesis unfolding has_field_derivative_iff equal
    by (elim Lim_transform_eventually) simp
next
  case greater
  then show ?thesis by (intro rate_within [OF later, of "{joint<..}"]) simp_all
qed

lemma follows_joined:
  assumes "0 \<le> a" and "0 \<le> b" and before: "follows M system domain first a"
    and later: "follows M system domain second b" and meet: "second 0 = first a"
  shows "follows M system domain (\<lambda>u. if u \<le> a then first u else second (u - a)) (a + b)"
  unfolding follows_def
proof (intro ballI conjI solvesI, goal_cases)
  case (1 t x e)
  then have "has_rate (\<lambda>u. second (u - a) x) t (value M e (second (t - a)))" if "a \<le> t"
    using that solves_moving [OF solves_delayed [OF followsD(1) [OF later], of t "- a"]] by simp
  with 1 meet solves_moving [OF followsD(1) [OF before], of t x e] show ?case
    unfolding if_distrib [of "\<lambda>z. z x"] by (intro rate_joined) auto
next
  case (2 t x u)
  with assms(1,2) solves_resting [OF followsD(1) [OF before], of 0 x] solves_resting [OF followsD(1) [OF later], of 0 x]
  have "first v x = first 0 x" "second v x = second 0 x" for v by (meson atLeastAtMost_iff order_refl)+
  from this(1) [of u] this(1) [of a] this(2) [of "u - a"] meet assms(1) show ?case by simp
next
  case (3 t)
  then show ?case by (simp add: followsD(2) [OF before] followsD(2) [OF later])
qed

subsection \<open>Sufficient conditions\<close>

text \<open>The moments at which a term has a simple zero are isolated.\<close>

definition crossing :: "equations \<Rightarrow> term \<Rightarrow> formula" where
  "crossing system q = given (is_smooth system q) (And (compare_zero Equal q) (compare_zero Unequal (lie system q)))"

lemma crossings_no_time:
  assumes along: "follows M system domain flow duration"
  shows "takes_no_time (\<Union>q \<in> set zeros. {t \<in> {0..duration}. holds M (crossing system q) (flow t)})"
proof (intro listable_no_time listable_unions ballI)
  show "listable {t \<in> {0..duration}. holds M (crossing system q) (flow t)}" for q
  proof (cases "is_smooth system q")
    case True
    with simple_zeros_listable [OF smooth_rate [OF True followsD(1) [OF along]], of duration] show ?thesis
      by (simp add: crossing_def)
  qed (simp add: crossing_def listable_def)
qed

text \<open>At each moment \<open>P\<close> holds, or a term crosses zero, or \<open>P\<close> hardly fails from there on.\<close>

theorem rarely_shown:
  assumes each: "\<And>z. run M (Ode system domain) s z \<Longrightarrow>
    hardly_fails M P system domain z \<or> (\<exists>q \<in> set zeros. holds M (crossing system q) z) \<or> P z"
  shows "hardly_fails M P system domain s"
  unfolding hardly_fails_iff takes_no_time_def
proof (intro allI impI, goal_cases)
  case (1 flow duration budget)
  let ?crossed = "\<Union>q \<in> set zeros. {t \<in> {0..duration}. holds M (crossing system q) (flow t)}"
  define settled where "settled = {t \<in> {0..duration}. hardly_fails M P system domain (flow t)}"
  have null: "covered ?crossed small" if "0 < small" for small
    using crossings_no_time [OF 1(2)] that unfolding takes_no_time_def by blast
  have "run M (Ode system domain) s (flow t)" if "t \<in> {0..duration}" for t
    using that 1(1,2) unfolding run_ode follows_def by (intro exI [of _ flow] exI [of _ t]) simp
  with each have split: "{t \<in> {0..duration}. \<not> P (flow t)} \<subseteq> ?crossed \<union> settled" unfolding settled_def by blast
  show ?case
  proof (cases "settled = {}")
    case True
    with split show ?thesis by (intro covered_subset [OF null [OF 1(3)]]) simp
  next
    case False
    define small where "small = budget / 3"
    with 1(3) have "0 < small" by simp
    have "bdd_below settled" by (rule bdd_belowI [of _ 0]) (simp add: settled_def)
    note least = cInf_lower [OF _ this]
    from cInf_lessD [OF False, of "Inf settled + small"] \<open>0 < small\<close> obtain first
      where first: "first \<in> settled" "first < Inf settled + small" by auto
    let ?tail = "{u \<in> {0..duration - first}. \<not> P (flow (u + first))}"
    from first(1) 1(2) have "follows M system domain (\<lambda>u. flow (u + first)) (duration - first)"
      by (auto simp: follows_def settled_def intro!: solves_delayed)
    with first(1) \<open>0 < small\<close> have "covered ?tail small"
      unfolding settled_def hardly_fails_iff takes_no_time_def by (auto dest!: spec [of _ "\<lambda>u. flow (u + first)"])
    with \<open>0 < small\<close> have "covered (?crossed \<union> {Inf settled..Inf settled + small} \<union> {t. t - first \<in> ?tail})
      (small + small + small)" by (intro covered_union null covered_interval covered_shifted) simp_all
    moreover have "t \<in> {Inf settled..Inf settled + small} \<union> {t. t - first \<in> ?tail}"
      if "t \<in> settled" "t \<in> {0..duration}" "\<not> P (flow t)" for t
      using least [OF that(1)] first(2) that(2,3) by auto
    moreover have "small + small + small = budget" by (simp add: small_def)
    ultimately show ?thesis using split by (simp only:) (erule covered_subset, blast)
  qed
qed

subsection \<open>Consequences\<close>

lemma rarely_later:
  assumes start: "hardly_fails M P system domain s" and "run M (Ode system domain) s s'"
  shows "hardly_fails M P system domain s'"
  unfolding hardly_fails_iff
proof (intro allI impI, goal_cases)
  case (1 second b)
  from assms(2) obtain first a where ran: "0 \<le> a" "first 0 = s" "first a = s'" "follows M system domain first a"
    unfolding run_ode by blast
  let ?whole = "\<lambda>u. if u \<le> a then first u else second (u - a)"
  show ?case
  proof (cases "0 \<le> b")
    case True
    from start [unfolded hardly_fails_iff, rule_format, OF _ follows_joined [OF ran(1) True ran(4) 1(2)]] ran 1(1)
    have "takes_no_time {t \<in> {0..a + b}. \<not> P (?whole t)}" by simp
    moreover have "{t \<in> {0..b}. \<not> P (second t)} \<subseteq> {t. t - - a \<in> {t \<in> {0..a + b}. \<not> P (?whole t)}}"
      using ran 1(1) by auto
    ultimately show ?thesis by (rule no_time_subset [OF no_time_shifted])
  qed (simp add: listable_no_time listable_def)
qed

lemma rarely_somewhere:
  assumes "hardly_fails M P system domain (flow 0)" and "follows M system domain flow duration"
    and "0 \<le> low" and "low < duration"
  shows "\<exists>t \<in> {low..duration}. P (flow t)"
proof (rule ccontr)
  assume "\<not> ?thesis"
  with assms(3) have "{low..duration} \<subseteq> {t \<in> {0..duration}. \<not> P (flow t)}" by auto
  from no_time_subset [OF assms(1) [unfolded hardly_fails_iff, rule_format, of flow, OF refl assms(2)] this]
    interval_takes_time [OF assms(4)]
  show False by contradiction
qed

lemma rarely_closure:
  assumes start: "hardly_fails M P system domain s" and "run M (Ode system domain) s s'" and "s' \<noteq> s"
  shows "in_closure (defines system) P s'"
proof -
  from assms(2,3) obtain flow duration
    where "0 < duration" and ends: "flow 0 = s" "flow duration = s'" and along: "follows M system domain flow duration"
    unfolding run_ode order_le_less by blast
  then have solved: "solves M system flow duration" by (simp add: follows_def)
  have "\<exists>t. dist t duration < gap \<and> P (flow t)" if "0 < gap" for gap
    using rarely_somewhere [OF start [folded ends(1)] along, of "max 0 (duration - gap / 2)"] that \<open>0 < duration\<close>
    by (force simp: dist_real_def)
  then have "frequently (\<lambda>t. P (flow t)) (nhds duration)" unfolding frequently_def eventually_nhds_metric by blast
  moreover have "same_except (defines system) (flow duration) (flow t)" for t
    by (rule same_except_trans [OF same_except_sym]; rule solves_constant [OF solved])
  moreover have "((\<lambda>t. flow t x) \<longlongrightarrow> flow duration x) (nhds duration)" for x
    using DERIV_isCont [OF smooth_rate [OF _ solved, of "Var x"]]
    by (simp add: is_smooth_def isCont_def tendsto_at_iff_tendsto_nhds [of "\<lambda>t. flow t x"])
  ultimately show ?thesis unfolding among_defines [symmetric] ends(2) [symmetric] by (rule closure_by_path)
qed

text \<open>No interval has measure zero.\<close>

definition never_fails_for_a_while :: "guidance \<Rightarrow> equations \<Rightarrow> formula \<Rightarrow> formula \<Rightarrow> formula" where
  "never_fails_for_a_while g system domain p = (let t = own_name ''time'' 0 in guarded False (is_own g t)
    (ForAll t (Imply (compare_zero Equal (Var t))
      (Box (Ode (system @ clock t) (And domain (Not p))) (compare_zero LessEqual (Var t))))))"

theorem rarely_not_for_a_while:
  assumes start: "hardly_fails M P system domain s" and clean: "avoids (is_own g) (program_names (Ode system domain))"
    and kept: "ignores (is_own g) P" and goals: "\<And>z. P z \<Longrightarrow> holds M p z"
  shows "holds M (never_fails_for_a_while g system domain p) s"
proof -
  have "duration = 0" if own: "is_own g t" and "0 \<le> duration" and first: "flow 0 = s(t := 0)"
    and along: "follows M (system @ clock t) (And domain (Not p)) flow duration" for t flow duration
  proof (rule ccontr)
    let ?plain = "\<lambda>u. mixed (is_own g) s (flow u)"
    from clean have unused: "\<not> equations_any_free (is_own g) system" "\<not> any_free (is_own g) domain"
      by (simp_all add: equations_avoid formula_avoids)
    have "solves M system ?plain u" if solved: "solves M (system @ clock t) flow u" for u
    proof (rule solvesI, goal_cases)
      case (1 x e)
      with lookup_unmentioned [OF unused(1) this] solves_moving [OF solved, of x e] show ?case
        by (simp add: value_same [OF mixed_same(2)] mixed_def [of _ _ _ x])
    next
      case (2 x v)
      with solves_resting [OF solved, of x v] own show ?case by (cases "x = t") (simp_all add: mixed_def map_add_def)
    qed
    with along have "follows M system domain ?plain duration"
      by (simp add: follows_def holds_same [OF mixed_same(2) unused(2)])
    moreover have "?plain 0 = s" using own by (auto simp: first mixed_def fun_eq_iff fun_upd_apply)
    moreover assume "duration \<noteq> 0"
    ultimately obtain u where "u \<in> {0..duration}" "P (?plain u)"
      using rarely_somewhere [of M P system domain ?plain duration 0] start \<open>0 \<le> duration\<close> by auto
    with followsD(2) [OF along this(1)] goals show False by (simp add: ignoresD [OF kept mixed_same(2)])
  qed
  then show ?thesis
    by (simp add: never_fails_for_a_while_def Let_def guarded_holds run_ode del: run.simps)
      (metis fun_upd_same order_refl)
qed

end
