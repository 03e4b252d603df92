section \<open>QdL: plain programs that do to the followed objects what a quantified one does\<close>

theory QdlSteps
  imports QdlSight
begin

fun in_sequence :: "program list \<Rightarrow> program" where
  "in_sequence [] = Test Truth"
| "in_sequence [a] = a"
| "in_sequence (a # rest) = Sequence a (in_sequence rest)"

lemma wins_in_sequence [simp]: "wins M (in_sequence steps) goal = foldr (wins M) steps goal"
  by (induction steps rule: in_sequence.induct) (rule ext, simp)+

text \<open>Each step gives its target the value that it has in \<open>final\<close>.\<close>

lemma wins_each:
  assumes step: "\<And>item S. item \<in> set items \<Longrightarrow> S \<subseteq> target ` set items \<Longrightarrow>
      wins M (step item) (\<lambda>u. u = (override_on z final S)(target item := final (target item))) (override_on z final S)"
    and reached: "goal (override_on z final (target ` set items))"
  shows "foldr (wins M) (map step items) goal z"
proof -
  have "foldr (wins M) (map step rest) goal (override_on z final S)"
    if "set rest \<subseteq> set items" "S \<union> target ` set rest = target ` set items" for rest S
    using that
  proof (induction rest arbitrary: S)
    case (Cons item rest)
    have later: "foldr (wins M) (map step rest) goal (override_on z final (insert (target item) S))"
      by (rule Cons.IH) (use Cons.prems in auto)
    from Cons.prems have "item \<in> set items" and "S \<subseteq> target ` set items" by auto
    from wins_mono [OF step [OF this]] later show ?case by (simp add: override_on_insert)
  qed (simp add: reached)
  from this [of items "{}"] show ?thesis by simp
qed

subsection \<open>One object\<close>

text \<open>\<open>f(n) := e\<close> also changes every followed object that equals \<open>n\<close>.\<close>

definition sharing :: "name \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> program" where
  "sharing f k j = Choice
    (Sequence (Test (compare_copies Equal j k object)) (Assign (copy f j) (Var (copy f k))))
    (Test (compare_copies Unequal j k object))"

definition update_one :: "view \<Rightarrow> name \<Rightarrow> term \<Rightarrow> nat \<Rightarrow> program" where
  "update_one v f e k = in_sequence
    (Assign (copy f k) (copied v e) # map (sharing f k) (filter (\<lambda>j. j \<noteq> k) [0..<length (followed v)]))"

lemma update_one_sound:
  assumes seen: "sees is_of v who w z" and f: "f \<in> set (stems v)" and "can_copy v e"
    and bound: "map_of (scope v) n = Some k" and ran: "qdl_run M is_of (Update f n e) w w'"
  shows "wins M (update_one v f e k) (sees is_of v who w') z"
proof -
  note facts = seesD(1-3) [OF seen f] not_sym [OF seesD(3) [OF seen f]] seesD(5) [OF seen bound]
  let ?others = "filter (\<lambda>j. j \<noteq> k) [0..<length (followed v)]" and ?first = "z(copy f k := worth M e w)"
  have "foldr (wins M) (map (sharing f k) ?others) (sees is_of v who w') ?first"
  proof (rule wins_each [where target = "copy f" and final = "sight who w'"], goal_cases)
    case (1 j S)
    let ?now = "override_on ?first (sight who w') S"
    from 1 facts have "copy object l \<notin> S" "copy f k \<notin> S" and j: "j < length (followed v)" "j \<noteq> k" for l by auto
    with facts ran have "?now (copy object j) = who j" "?now (copy object k) = who k" "?now (copy f k) = worth M e w"
      "who j \<noteq> who k \<Longrightarrow> ?now (copy f j) = functions_of w f (who j)"
      by (simp_all add: override_on_def seesD(7,8) [OF seen] f)
    with facts ran show ?case by (cases "who j = who k") (simp_all add: sharing_def compare_copies_def fun_upd_idem)
  next
    case 2
    have "override_on ?first (sight who w') (copy f ` set ?others) =
        override_on z (sight who w') (copy f ` {0..<length (followed v)})"
      using facts ran by (auto simp: override_on_def fun_eq_iff fun_upd_apply)
    then show ?case by (simp only:) (rule sees_overridden [OF seen], use ran in auto)
  qed
  then show ?thesis by (simp add: update_one_def copied_value [OF seen \<open>can_copy v e\<close>] del: in_sequence.simps)
qed

subsection \<open>All objects at once\<close>

text \<open>Each new value goes to \<open>f__k\<close> first.\<close>

definition update_all :: "nat list \<Rightarrow> (name \<times> 'a) list \<Rightarrow> ('a \<Rightarrow> nat \<Rightarrow> name \<Rightarrow> program) \<Rightarrow> program" where
  "update_all changed changes compute = (let places = List.product changes changed in in_sequence
    (map (\<lambda>((f, how), k). compute how k (next_copy f k)) places @
     map (\<lambda>((f, how), k). Assign (copy f k) (Var (next_copy f k))) places))"

lemma update_all_sound:
  assumes seen: "sees is_of v who w z" and "are_sorts is_of" and known: "fst ` set changes \<subseteq> set (stems v)"
    and computes: "\<And>f how k y u. (f, how) \<in> set changes \<Longrightarrow> has_sort v kind k \<Longrightarrow> sees is_of v who w u \<Longrightarrow>
      wins M (compute how k y) (\<lambda>u'. u' = u(y := new f (who k))) u"
  shows "wins M (update_all (objects v kind) changes compute)
    (sees is_of v who (rewritten is_of kind (fst ` set changes) new w)) z"
proof -
  define w' where "w' = rewritten is_of kind (fst ` set changes) new w"
  let ?places = "List.product changes (objects v kind)" and ?final = "sight who w'"
  let ?next = "\<lambda>((f, how), k). next_copy f k" and ?copy = "\<lambda>((f, how), k). copy f k"
  let ?ready = "override_on z ?final (?next ` set ?places)"
  have stem: "is_stem f" "is_bare f" if "(f, how) \<in> set changes" for f how
    using that known seesD(1,2) [OF seen] by force+
  have new: "functions_of w' f (who k) = new f (who k)" if "(f, how) \<in> set changes" "has_sort v kind k" for f how k
    using that seesD(4) [OF seen] by (force simp: w'_def rewritten_def)
  have scratch: "sees is_of v who w (override_on z ?final S)" if "S \<subseteq> ?next ` set ?places" for S
  proof -
    from that stem have "is_bare x \<Longrightarrow> x \<notin> S" and "is_bare f \<Longrightarrow> copy f k \<notin> S" for x f k by fastforce+
    with seen show ?thesis by (simp add: sees_def is_real_def is_stem_def)
  qed
  have "sees is_of v who w' (override_on ?ready ?final (?copy ` set ?places))"
  proof (rule sees_overridden [OF scratch [OF order_refl]])
    fix f k
    assume k: "k < length (followed v)" and "copy f k \<notin> ?copy ` set ?places"
    then have "\<not> (f \<in> fst ` set changes \<and> has_sort v kind k)" by force
    moreover have "is_of kind (who k) \<Longrightarrow> has_sort v kind k"
      using seesD(4) [OF seen, of "followed v ! k" k] \<open>are_sorts is_of\<close> k unfolding are_sorts_def has_sort_def by blast
    ultimately show "functions_of w' f (who k) = functions_of w f (who k)" by (auto simp: w'_def rewritten_def)
  qed (simp_all add: w'_def rewritten_def)
  then have "foldr (wins M) (map (\<lambda>((f, how), k). Assign (copy f k) (Var (next_copy f k))) ?places)
      (sees is_of v who w') ?ready"
  proof (rule wins_each [rotated], goal_cases)
    case (1 item S)
    obtain f how k where item: "item = ((f, how), k)" by (metis surj_pair)
    from imageI [OF 1(1), of ?next] have "override_on ?ready ?final S (next_copy f k) = ?final (next_copy f k)"
      by (simp only: item prod.case override_on_def if_True if_cancel)
    with 1(1) stem [of f how] show ?case by (simp add: item)
  qed
  then show ?thesis unfolding update_all_def Let_def wins_in_sequence foldr_append o_def w'_def [symmetric]
  proof (rule wins_each [rotated], goal_cases)
    case (1 item S)
    obtain f how k where item: "item = ((f, how), k)" by (metis surj_pair)
    with 1(1) computes [OF _ _ scratch [OF 1(2)], of f how k] stem [of f how] new [of f how k] show ?case by simp
  qed
qed

subsection \<open>Flows\<close>

definition flowing :: "equations \<Rightarrow> formula \<Rightarrow> program" where
  "flowing system domain = (if system = [] then Test domain else Ode system domain)"

lemma flowing_sound:
  assumes seen: "sees is_of v who (flow 0) z" and "0 \<le> duration"
    and "variables_rest reals flow" and "functions_rest moves flow"
    and reals: "\<And>x. x \<in> reals \<Longrightarrow> is_real v x \<and> x \<in> fst ` set system"
    and copies: "\<And>f k. k < length (followed v) \<Longrightarrow> moves f (who k) \<Longrightarrow> copy f k \<in> fst ` set system"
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
    with reals [of i] have "i \<notin> reals" by (auto simp: is_real_def)
    with assms(3) show ?case unfolding variables_rest_def by blast
  qed (use assms(3,4) reals copies in \<open>unfold variables_rest_def functions_rest_def, blast\<close>)+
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

fun rates_for :: "view \<Rightarrow> name \<Rightarrow> name \<Rightarrow> place \<times> term \<Rightarrow> equations" where
  "rates_for v i kind (Shared x, e) = [(x, copied v e)]"
| "rates_for v i kind (OfObject f, e) = map (\<lambda>k. (copy f k, copied (binding v i k) e)) (objects v kind)"

fun can_evolve :: "view \<Rightarrow> name \<Rightarrow> name \<Rightarrow> place \<times> term \<Rightarrow> bool" where
  "can_evolve v i kind (Shared x, e) \<longleftrightarrow> is_real v x \<and> can_copy v e \<and> \<not> term_mentions i e"
| "can_evolve v i kind (OfObject f, e) \<longleftrightarrow>
    among (stems v) f \<and> list_all (\<lambda>k. can_copy (binding v i k) e) (objects v kind)"

lemma evolve_all_sound:
  assumes seen: "sees is_of v who w z" and sorts: "are_sorts is_of"
    and fits: "list_all (can_evolve v i kind) rates" and "qdl_run M is_of (EvolveAll i kind rates q) w w'"
    and inside: "\<And>w u. sees is_of v who w u \<Longrightarrow> \<forall>r. is_of kind r \<longrightarrow> qdl_holds M is_of q (setting w i r) \<Longrightarrow>
      holds M domain u"
  shows "wins M (flowing (concat (map (rates_for v i kind) rates)) domain) (sees is_of v who w') z"
proof -
  let ?system = "concat (map (rates_for v i kind) rates)"
  from assms(4) obtain flow duration where ends: "0 \<le> duration" "flow 0 = w" "flow duration = w'"
    and rest: "variables_rest {x. Shared x \<in> fst ` set rates} flow"
      "functions_rest (\<lambda>f r. OfObject f \<in> fst ` set rates \<and> is_of kind r) flow"
    and along: "\<forall>t \<in> {0..duration}. \<forall>r. is_of kind r \<longrightarrow>
      qdl_holds M is_of q (setting (flow t) i r) \<and> (\<forall>(place, e) \<in> set rates.
        has_rate (\<lambda>u. at_place place r (flow u)) t (worth M e (setting (flow t) i r)))"
    unfolding qdl_run.simps by blast
  have rate: "has_rate (\<lambda>u. at_place place r (flow u)) t (worth M e (setting (flow t) i r))"
    if "t \<in> {0..duration}" "is_of kind r" "(place, e) \<in> set rates" for t r place e
    using along that by fast
  from fits have fit: "can_evolve v i kind item" if "item \<in> set rates" for item
    using that by (simp add: list_all_iff)
  have kinds: "(\<exists>d. (Shared x, d) \<in> set rates \<and> e = copied v d) \<or>
      (\<exists>f d k. (OfObject f, d) \<in> set rates \<and> has_sort v kind k \<and> x = copy f k \<and> e = copied (binding v i k) d)"
    if "(x, e) \<in> set ?system" for x e
  proof -
    from that obtain place d where "(place, d) \<in> set rates" "(x, e) \<in> set (rates_for v i kind (place, d))"
      by (auto simp del: rates_for.simps)
    then show ?thesis by (cases place) (auto, blast)
  qed
  show ?thesis unfolding ends(3) [symmetric]
  proof (rule flowing_sound [OF seen [folded ends(2)] ends(1) rest], goal_cases)
    case (1 x)
    then obtain e where "(Shared x, e) \<in> set rates" by auto
    with fit [OF this] show ?case by (force intro!: image_eqI [of _ _ "(x, copied v e)"])
  next
    case (2 f k)
    then obtain e where "(OfObject f, e) \<in> set rates" by auto
    moreover from 2 sorts seesD(4) [OF seen, of "followed v ! k" k] have "has_sort v kind k"
      unfolding are_sorts_def has_sort_def by blast
    ultimately have "(copy f k, copied (binding v i k) e) \<in> set ?system" by force
    then show ?case by (rule rev_image_eqI) simp
  next
    case (3 x e)
    from kinds [OF this] show ?case
      by (auto simp: ends(2) seesD(1,6,8) [OF seen] among_iff has_sort_def is_real_def dest!: fit)
  next
    case (4 t u x e)
    from kinds [OF 4(3)] show ?case
    proof (elim disjE exE conjE, goal_cases)
      case (1 d)
      obtain r where "is_of kind r" using sorts unfolding are_sorts_def by blast
      from rate [OF 4(1) this 1(1)] fit [OF 1(1)] 1(2) copied_value [OF 4(2), of d M] show ?case
        by (simp add: is_real_def worth_def value_update in_world_def cong: if_cong)
    next
      case (2 f d k)
      from rate [OF 4(1) seesD(4) [OF seen 2(2)] 2(1)] fit [OF 2(1)] 2(2-4) show ?case
        by (simp add: among_iff list_all_iff seesD(1) [OF seen] copied_value [OF sees_object [OF 4(2) 2(2)]])
    qed
  next
    case (5 t u)
    with along show ?case by (intro inside [OF 5(2)]) blast
  qed
qed

lemma plain_flow_sound:
  assumes seen: "sees is_of v who w z" and fits: "list_all (\<lambda>(x, e). is_real v x \<and> can_copy v e) system"
    and "qdl_run M is_of (QOde system q) w w'"
    and inside: "\<And>w u. sees is_of v who w u \<Longrightarrow> qdl_holds M is_of q w \<Longrightarrow> holds M domain u"
  shows "wins M (flowing (map (\<lambda>(x, e). (x, copied v e)) system) domain) (sees is_of v who w') z"
proof -
  from assms(3) obtain flow duration where ends: "0 \<le> duration" "flow 0 = w" "flow duration = w'"
    and rest: "variables_rest (fst ` set system) flow" "functions_rest (\<lambda>_ _. False) flow"
    and along: "\<forall>t \<in> {0..duration}. qdl_holds M is_of q (flow t) \<and>
      (\<forall>(x, e) \<in> set system. has_rate (\<lambda>u. variables_of (flow u) x) t (worth M e (flow t)))"
    unfolding qdl_run.simps by blast
  from fits have fit: "is_real v x \<and> is_bare x \<and> can_copy v e" if "(x, e) \<in> set system" for x e
    using that by (auto simp: list_all_iff is_real_def)
  show ?thesis unfolding ends(3) [symmetric]
  proof (rule flowing_sound [OF seen [folded ends(2)] ends(1) rest], goal_cases)
    case (1 x)
    then show ?case by (force dest: fit)
  next
    case (3 x e)
    then show ?case by (auto simp: ends(2) seesD(6) [OF seen] dest!: fit)
  next
    case (4 t u x e)
    then obtain d where d: "(x, d) \<in> set system" "e = copied v d" by auto
    with along 4(1) have "has_rate (\<lambda>u. variables_of (flow u) x) t (worth M d (flow t))" by fast
    with fit [OF d(1)] show ?case by (simp add: d(2) copied_value [OF 4(2)])
  next
    case (5 t u)
    with along show ?case by (intro inside [OF 5(2)]) blast
  qed simp
qed

subsection \<open>One more object\<close>

definition following :: "view \<Rightarrow> name \<Rightarrow> name \<Rightarrow> view" where
  "following v n kind = binding (View (stems v) (followed v @ [kind]) (scope v)) n (length (followed v))"

definition with_object :: "view \<Rightarrow> program \<Rightarrow> program" where
  "with_object v body = (let k = length (followed v) in in_sequence
    (map (\<lambda>stem. AssignAny (copy stem k)) (object # stems v) @
      [Test (fold And (agreements (stems v) k) Truth), body]))"

lemma with_object_sound:
  assumes seen: "sees is_of v who w z" and "is_of kind r" and "\<not> among (written body) n"
    and runs: "\<And>who z. sees is_of (following v n kind) who (setting w n r) z \<Longrightarrow>
      wins M body (sees is_of (following v n kind) who inner) z"
  shows "wins M (with_object v body) (sees is_of v who (setting inner n (variables_of w n))) z"
proof -
  define k where "k = length (followed v)"
  let ?more = "View (stems v) (followed v @ [kind]) (scope v)" and ?who = "who(k := r)"
  define start where "start = override_on z (sight ?who w) ((\<lambda>stem. copy stem k) ` set (object # stems v))"
  have bare: "start x = z x" if "is_bare x" for x using that by (auto simp: start_def override_on_def)
  have copies: "start (copy f j) = (if j = k then sight ?who w (copy f j) else z (copy f j))"
    if "f \<in> set (object # stems v)" for f j
    using that seesD(2) [OF seen] by (auto simp: start_def override_on_def)
  have more: "sees is_of ?more ?who w start"
    using seen \<open>is_of kind r\<close>
    by (auto simp: sees_def well_sorted_def is_real_def bare copies k_def nth_append less_Suc_eq fun_upd_apply)
  from sees_binding [OF this, of k n] have "sees is_of (following v n kind) ?who (setting w n r) start"
    by (simp add: following_def k_def)
  from runs [OF this] have "wins M body (sees is_of v who (setting inner n (variables_of w n))) start"
  proof (rule wins_within, goal_cases)
    case (1 u)
    with assms(3) bare have kept: "is_bare n \<Longrightarrow> u n = z n" by (metis same_except_def)
    note now = seesD(5-8) [OF 1(2), unfolded following_def binding_def view.sel]
    have "variables_of (setting inner n (variables_of w n)) i = who j" if "map_of (scope v) i = Some j" for i j
      using seesD(5) [OF seen that] now(1) [of i j] that by (cases "i = n") (simp_all add: k_def)
    moreover have "u x = variables_of (setting inner n (variables_of w n)) x" if "is_real v x" for x
      using seesD(6) [OF seen that] now(2) [of x] that kept by (cases "x = n") (simp_all add: is_real_def)
    ultimately show ?case using seen now(3,4) by (simp add: sees_def k_def del: setting_simps(2))
  qed
  with agreements_hold [OF more, of k M] show ?thesis
    unfolding with_object_def Let_def wins_in_sequence foldr_append o_def k_def [symmetric]
    by (intro wins_each [where target = "\<lambda>stem. copy stem k" and final = "sight ?who w"], fold start_def)
      (auto simp: k_def)
qed

end
