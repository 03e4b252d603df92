section \<open>QdL in format 1: flows, as the followed objects see them\<close>

theory FollowedFlows
  imports FollowedSteps
begin

definition flowing :: "equations \<Rightarrow> formula \<Rightarrow> program" where
  "flowing system domain = (if system = [] then Test domain else Ode system domain)"

lemma flowing_sound:
  assumes seen: "sees is_of v who (flow 0) z" and "0 \<le> duration"
    and reals: "\<And>x u. variables_of (flow u) x \<noteq> variables_of (flow 0) x \<Longrightarrow> is_real v x \<and> x \<in> fst ` set system"
    and copies: "\<And>f k u. k < length (followed v) \<Longrightarrow> functions_of (flow u) f [who k] \<noteq> functions_of (flow 0) f [who k] \<Longrightarrow>
      copy f k \<in> fst ` set system"
    and start: "\<And>x e. (x, e) \<in> set system \<Longrightarrow> z x = sight who (flow 0) x"
    and rates: "\<And>t u x e. t \<in> {0..duration} \<Longrightarrow> sees is_of v who (flow t) u \<Longrightarrow> (x, e) \<in> set system \<Longrightarrow>
      has_rate (\<lambda>t. sight who (flow t) x) t (value M e u)"
    and inside: "\<And>t u. t \<in> {0..duration} \<Longrightarrow> sees is_of v who (flow t) u \<Longrightarrow> holds M domain u"
  shows "wins M (flowing system domain) (sees is_of v who (flow duration)) z"
proof -
  define path where "path t = override_on z (sight who (flow t)) (fst ` set system)" for t
  have along: "sees is_of v who (flow t) (path t)" for t
    unfolding path_def
  proof (rule sees_overridden [OF seen], goal_cases)
    case (1 i k)
    with reals [of t i] show ?case by (auto simp: is_real_def)
  qed (use reals copies in blast)+
  have "path 0 = z" using start by (auto simp: path_def override_on_def fun_eq_iff)
  moreover have "solves M system path t" if "t \<in> {0..duration}" for t
  proof (rule solvesI)
    fix x e
    assume "map_of system x = Some e"
    then have member: "(x, e) \<in> set system" by (rule map_of_SomeD)
    then have "path u x = sight who (flow u) x" for u by (force simp: path_def override_on_def)
    with rates [OF that along member] show "has_rate (\<lambda>u. path u x) t (value M e (path t))" by simp
  qed (simp add: path_def map_of_eq_None_iff)
  ultimately have "wins M (Ode system domain) (sees is_of v who (flow duration)) z"
    unfolding wins_flow using \<open>0 \<le> duration\<close> along inside by blast
  with along [of duration] inside [OF _ seen] \<open>0 \<le> duration\<close> show ?thesis
    by (auto simp: flowing_def path_def simp del: wins_ode)
qed

text \<open>A place is \<open>f(i)\<close>, or a real variable whose rate is free of \<open>i\<close>.\<close>

definition rates_for :: "view \<Rightarrow> binders \<Rightarrow> term \<times> term \<Rightarrow> equations" where
  "rates_for v bound = (\<lambda>(place, e). case place of
    Var x \<Rightarrow> [(x, copied v e)]
  | _ \<Rightarrow> concat (map (\<lambda>(i, kind).
      map (\<lambda>k. (copy (place_function place) k, copied (viewing v i k) e)) (objects v kind)) bound))"

definition can_evolve :: "view \<Rightarrow> binders \<Rightarrow> term \<times> term \<Rightarrow> bool" where
  "can_evolve v bound = (\<lambda>(place, e). case place of
    Var x \<Rightarrow> is_real v x \<and> can_copy v e \<and> \<not> term_any_free (among (map fst bound)) (Add place e)
  | _ \<Rightarrow> list_ex (\<lambda>(i, kind).
      place = Apply (place_function place) [Var i] \<and> can_change v i kind (place_function place) e) bound)"

lemma can_evolveE:
  assumes "can_evolve v bound (place, e)" and "length bound \<le> 1"
  obtains (shared) x where "place = Var x" "rates_for v bound (place, e) = [(x, copied v e)]"
    "is_real v x" "can_copy v e" "x \<notin> fst ` set bound" "\<not> term_any_free (among (map fst bound)) e"
  | (own) f i kind where "place = Apply f [Var i]" "bound = [(i, kind)]" "can_change v i kind f e"
    "rates_for v bound (place, e) = map (\<lambda>k. (copy f k, copied (viewing v i k) e)) (objects v kind)"
  using assms by (cases place; cases bound) (auto simp: can_evolve_def rates_for_def among_iff)

lemma evolve_sound:
  assumes seen: "sees is_of v who w z" and sorts: "are_sorts is_of" and one: "length bound \<le> 1"
    and fits: "list_all (can_evolve v bound) rates" and "qdl_run M is_of (Evolve bound rates q) w w'"
    and inside: "\<And>w u. sees is_of v who w u \<Longrightarrow> qdl_holds M is_of (for_all_objects bound q) w \<Longrightarrow> holds M domain u"
  shows "wins M (flowing (concat (map (rates_for v bound) rates)) domain) (sees is_of v who w') z"
proof -
  let ?system = "concat (map (rates_for v bound) rates)"
  from one have distinct: "distinct (map fst bound)" by (cases bound) simp_all
  from assms(5) obtain flow duration where ends: "0 \<le> duration" "flow 0 = w" "flow duration = w'"
    and along: "\<And>t. t \<in> {0..duration} \<Longrightarrow>
      evolves_at M is_of bound rates flow t \<and> qdl_holds M is_of (for_all_objects bound q) (flow t)"
    unfolding qdl_run.simps holds_for_all_objects [OF distinct] by blast
  from along [of 0] ends(1) have "evolves_at M is_of bound rates flow 0" by simp
  note rest = this [unfolded evolves_at_def, THEN conjunct2]
  have rate:
    "has_rate (\<lambda>u. worth M place (binding bound chosen (flow u))) t (worth M e (binding bound chosen (flow t)))"
    if "t \<in> {0..duration}" "(place, e) \<in> set rates" "are_objects is_of bound chosen" for t chosen place e
    using along [OF that(1), unfolded evolves_at_def, THEN conjunct1, THEN conjunct1] that(2,3) by fast
  from fits have "(place, e) \<in> set rates \<Longrightarrow> can_evolve v bound (place, e)" for place e by (simp add: list_all_iff)
  note forms = can_evolveE [OF this one]
  have listed: "(place, e) \<in> set rates \<Longrightarrow> x \<in> fst ` set (rates_for v bound (place, e)) \<Longrightarrow> x \<in> fst ` set ?system"
    for place e x
    by force
  show ?thesis unfolding ends(3) [symmetric]
  proof (rule flowing_sound [of is_of v who flow, OF seen [folded ends(2)] ends(1)], goal_cases)
    case (1 x u)
    with rest have "Var x \<in> fst ` set rates" by blast
    then obtain e where member: "(Var x, e) \<in> set rates" by force
    show ?case by (rule forms [OF member]) (use listed [OF member, of x] in simp_all)
  next
    case (2 f k u)
    with rest obtain chosen place where "place \<in> fst ` set rates" and chosen: "are_objects is_of bound chosen"
      and place: "is_place M place (binding bound chosen (flow 0)) f [who k]" by blast
    then obtain e where member: "(place, e) \<in> set rates" by force
    have sorted: "is_of kind (who k) \<Longrightarrow> has_sort v kind k" for kind
      using 2(1) sort_unique [OF sorts] seesD(4) [OF seen, of "followed v ! k" k] unfolding has_sort_def by blast
    show ?case
      by (rule listed [OF member], rule forms [OF member])
        (use chosen place sorted in \<open>auto simp: is_place_def are_objects_def image_image\<close>)
  next
    case (3 x e)
    then obtain place d where member: "(place, d) \<in> set rates" and "(x, e) \<in> set (rates_for v bound (place, d))" by auto
    then show ?case
      by (elim forms) (auto simp: ends(2) seesD(1,6,8) [OF seen] can_change_def among_iff has_sort_def is_real_def)
  next
    case (4 t u x e)
    then obtain place d where member: "(place, d) \<in> set rates" and x: "(x, e) \<in> set (rates_for v bound (place, d))"
      by auto
    show ?case
    proof (rule forms [OF member], goal_cases)
      case (1 y)
      obtain chosen where "are_objects is_of bound chosen" using binding_exists [OF sorts distinct] is_binding_iff
        by blast
      moreover have "worth M d (binding bound chosen (flow t)) = worth M d (flow t)"
        by (rule worth_same [OF 1(6)]) (simp_all add: among_iff)
      ultimately show ?case using rate [OF 4(1) member, of chosen] 1 x by (simp add: is_real_def copied_value [OF 4(2)])
    next
      case (2 f i kind)
      with x obtain k where k: "has_sort v kind k" "x = copy f k" "e = copied (viewing v i k) d" by auto
      have "binding bound (\<lambda>_. who k) now = setting now i (who k)" for now
        by (simp add: 2(2) world_eq_iff fun_upd_apply)
      moreover from 2(3) have "is_stem f" by (simp add: can_change_def among_iff seesD(1) [OF seen])
      ultimately show ?case using rate [OF 4(1) member, of "\<lambda>_. who k"] 2(1,3) k seesD(4) [OF seen k(1)]
        by (simp add: is_stem_def [of f] can_change_def list_all_iff fun_upd_apply
            copied_value [OF sees_object [OF 4(2) k(1)]])
          (simp add: 2(2) are_objects_def)
    qed
  qed (use along inside in blast)
qed

end
