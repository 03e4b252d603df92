section \<open>QdL in format 1: plain programs that do to the followed objects what a quantified one does\<close>

theory FollowedSteps
  imports FollowedSight
begin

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
  "update_one v f e k = in_turn
    (Assign (copy f k) (copied v e) # map (sharing f k) (filter (\<lambda>j. j \<noteq> k) [0..<length (followed v)]))"

lemma update_one_run:
  assumes "qdl_run M is_of (Update [] [(Apply f [Var n], e)]) w w'"
  shows "w' =
    World (\<lambda>g rs. if g = f \<and> rs = [variables_of w n] then worth M e w else functions_of w g rs) (variables_of w)"
  using assms by (simp add: rewritten_def are_objects_def is_place_def world_eq_iff fun_eq_iff) metis

lemma update_one_sound:
  assumes seen: "sees is_of v who w z" and f: "f \<in> set (stems v)" and "can_copy v e"
    and bound: "map_of (scope v) n = Some k" and "qdl_run M is_of (Update [] [(Apply f [Var n], e)]) w w'"
  shows "wins M (update_one v f e k) (sees is_of v who w') z"
proof -
  note ran = update_one_run [OF assms(5)]
  note facts = seesD(1-3) [OF seen f] not_sym [OF seesD(3) [OF seen f]] seesD(5) [OF seen bound]
  let ?others = "filter (\<lambda>j. j \<noteq> k) [0..<length (followed v)]" and ?first = "z(copy f k := worth M e w)"
  have "foldr (wins M) (map (sharing f k) ?others) (sees is_of v who w') ?first"
  proof (rule wins_each [where target = "copy f" and final = "sight who w'"], goal_cases)
    case (1 j S)
    let ?now = "override_on ?first (sight who w') S"
    from 1 facts have "copy object l \<notin> S" "copy f k \<notin> S" and j: "j < length (followed v)" "j \<noteq> k" for l by auto
    with facts ran have "?now (copy object j) = who j" "?now (copy object k) = who k" "?now (copy f k) = worth M e w"
      "who j \<noteq> who k \<Longrightarrow> ?now (copy f j) = functions_of w f [who j]"
      by (simp_all add: override_on_def seesD(7,8) [OF seen] f)
    with facts ran show ?case by (cases "who j = who k") (simp_all add: sharing_def compare_copies_def fun_upd_idem)
  next
    case 2
    have "override_on ?first (sight who w') (copy f ` set ?others) =
        override_on z (sight who w') (copy f ` {0..<length (followed v)})"
      using facts ran by (auto simp: override_on_def fun_eq_iff fun_upd_apply)
    then show ?case by (simp only:) (rule sees_overridden [OF seen], use ran in auto)
  qed
  then show ?thesis by (simp add: update_one_def wins_in_turn copied_value [OF seen \<open>can_copy v e\<close>] del: in_turn.simps)
qed

subsection \<open>All objects at once\<close>

text \<open>These functions get new values at all objects of the sort.\<close>

definition renewed :: "sorts \<Rightarrow> name \<Rightarrow> name set \<Rightarrow> (name \<Rightarrow> real \<Rightarrow> real) \<Rightarrow> world \<Rightarrow> world" where
  "renewed is_of kind changed new w = World
    (\<lambda>f rs. if f \<in> changed \<and> length rs = 1 \<and> is_of kind (hd rs) then new f (hd rs) else functions_of w f rs)
    (variables_of w)"

lemma update_all_run:
  assumes ran: "qdl_run M is_of a w w'" and "distinct (map fst changes)"
    and changes: "changes_of a = Some ([(i, kind)], map (apfst (\<lambda>f. Apply f [Var i])) changes)"
  shows "w' =
    renewed is_of kind (fst ` set changes) (\<lambda>f r. new_worth M is_of (the (map_of changes f)) (setting w i r)) w"
proof -
  have "x \<in> offered M is_of [(i, kind)] (map (apfst (\<lambda>f. Apply f [Var i])) changes) w f rs \<longleftrightarrow>
    (\<exists>r new. rs = [r] \<and> is_of kind r \<and> (f, new) \<in> set changes \<and> x = new_worth M is_of new (setting w i r))" for f rs x
    by (simp add: offered_def binding_first is_place_def image_iff Bex_def) (force simp: fun_upd_apply)
  with assms(2) have "offered M is_of [(i, kind)] (map (apfst (\<lambda>f. Apply f [Var i])) changes) w f rs =
    (if f \<in> fst ` set changes \<and> length rs = 1 \<and> is_of kind (hd rs)
      then {new_worth M is_of (the (map_of changes f)) (setting w i (hd rs))} else {})" for f rs
    by (auto simp: length_Suc_conv dest: eq_key_imp_eq_value) (metis fst_conv imageI)
  with ran show ?thesis
    by (simp add: run_assignment [OF changes] may_become_def renewed_def world_eq_iff fun_eq_iff split del: if_split)
      (metis (no_types, lifting) empty_iff insertE insert_not_empty)
qed

text \<open>Each new value goes to \<open>f__k\<close> first.\<close>

definition update_all :: "nat list \<Rightarrow> (name \<times> 'a) list \<Rightarrow> ('a \<Rightarrow> nat \<Rightarrow> name \<Rightarrow> program) \<Rightarrow> program" where
  "update_all changed changes compute = (let places = List.product changes changed in in_turn
    (map (\<lambda>((f, how), k). compute how k (next_copy f k)) places @
     map (\<lambda>((f, how), k). Assign (copy f k) (Var (next_copy f k))) places))"

lemma update_all_sound:
  assumes seen: "sees is_of v who w z" and "are_sorts is_of" and known: "fst ` set changes \<subseteq> set (stems v)"
    and computes: "\<And>f how k y u. (f, how) \<in> set changes \<Longrightarrow> has_sort v kind k \<Longrightarrow> sees is_of v who w u \<Longrightarrow>
      wins M (compute how k y) (\<lambda>u'. u' = u(y := new f (who k))) u"
  shows "wins M (update_all (objects v kind) changes compute)
    (sees is_of v who (renewed is_of kind (fst ` set changes) new w)) z"
proof -
  define w' where "w' = renewed is_of kind (fst ` set changes) new w"
  let ?places = "List.product changes (objects v kind)" and ?final = "sight who w'"
  let ?next = "\<lambda>((f, how), k). next_copy f k" and ?copy = "\<lambda>((f, how), k). copy f k"
  let ?ready = "override_on z ?final (?next ` set ?places)"
  have stem: "is_stem f" "is_bare f" if "(f, how) \<in> set changes" for f how
    using that known seesD(1,2) [OF seen] by force+
  have new: "functions_of w' f [who k] = new f (who k)" if "(f, how) \<in> set changes" "has_sort v kind k" for f how k
    using that seesD(4) [OF seen] by (force simp: w'_def renewed_def)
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
    ultimately show "functions_of w' f [who k] = functions_of w f [who k]" by (auto simp: w'_def renewed_def)
  qed (simp_all add: w'_def renewed_def)
  then have "foldr (wins M) (map (\<lambda>((f, how), k). Assign (copy f k) (Var (next_copy f k))) ?places)
      (sees is_of v who w') ?ready"
  proof (rule wins_each [rotated], goal_cases)
    case (1 item S)
    obtain f how k where item: "item = ((f, how), k)" by (metis surj_pair)
    from imageI [OF 1(1), of ?next] have "override_on ?ready ?final S (next_copy f k) = ?final (next_copy f k)"
      by (simp only: item prod.case override_on_def if_True if_cancel)
    with 1(1) stem [of f how] show ?case by (simp add: item)
  qed
  then show ?thesis unfolding update_all_def Let_def wins_in_turn foldr_append o_def w'_def [symmetric]
  proof (rule wins_each [rotated], goal_cases)
    case (1 item S)
    obtain f how k where item: "item = ((f, how), k)" by (metis surj_pair)
    with 1(1) computes [OF _ _ scratch [OF 1(2)], of f how k] stem [of f how] new [of f how k] show ?case by simp
  qed
qed

subsection \<open>Either form of an assignment\<close>

definition can_change :: "view \<Rightarrow> name \<Rightarrow> name \<Rightarrow> name \<Rightarrow> term \<Rightarrow> bool" where
  "can_change v i kind f e \<longleftrightarrow> among (stems v) f \<and> list_all (\<lambda>k. can_copy (viewing v i k) e) (objects v kind)"

definition if_fits :: "bool \<Rightarrow> 'a \<Rightarrow> 'a option" where
  "if_fits condition a = (if condition then Some a else None)"

lemma if_fits_eq [simp]: "if_fits condition a = Some b \<longleftrightarrow> condition \<and> b = a"
  by (auto simp: if_fits_def)

definition own_changes :: "name \<Rightarrow> (term \<times> term) list \<Rightarrow> equations option" where
  "own_changes i pairs = (let changes = map (apfst place_function) pairs in
    if_fits (pairs = map (apfst (\<lambda>f. Apply f [Var i])) changes \<and> distinct (map fst changes)) changes)"

definition projected_update :: "view \<Rightarrow> binders \<Rightarrow> (term \<times> term) list \<Rightarrow> program option" where
  "projected_update v bound pairs = (case (bound, pairs) of
    ([], [(place, e)]) \<Rightarrow> Option.bind (find (\<lambda>it. place = Apply (place_function place) [Var (fst it)]) (scope v))
      (\<lambda>it. if_fits (among (stems v) (place_function place) \<and> can_copy v e)
        (update_one v (place_function place) e (snd it)))
  | ([(i, kind)], _) \<Rightarrow> Option.bind (own_changes i pairs) (\<lambda>changes.
      if_fits (list_all (\<lambda>(f, e). can_change v i kind f e) changes)
        (update_all (objects v kind) changes (\<lambda>e k y. Assign y (copied (viewing v i k) e))))
  | _ \<Rightarrow> None)"

lemma projected_update_sound:
  assumes projected: "projected_update v bound pairs = Some b" and seen: "sees is_of v who w z" and "are_sorts is_of"
    and ran: "qdl_run M is_of (Update bound pairs) w w'"
  shows "wins M b (sees is_of v who w') z"
proof (cases "bound = []")
  case True
  with projected obtain place e n k where pairs: "pairs = [(place, e)]"
    and found: "find (\<lambda>it. place = Apply (place_function place) [Var (fst it)]) (scope v) = Some (n, k)"
    and fits: "place_function place \<in> set (stems v)" "can_copy v e" "b = update_one v (place_function place) e k"
    by (auto simp: projected_update_def bind_eq_Some_conv among_iff split: list.splits)
  have "place = Apply f [Var n] \<and> map_of inner n = Some k"
    if "find (\<lambda>it. place = Apply f [Var (fst it)]) inner = Some (n, k)"
    for f and inner :: "(name \<times> nat) list"
    using that by (induction inner) (auto simp: fun_upd_apply split: if_splits)
  from this [OF found] ran update_one_sound [OF seen fits(1,2), of n k M w'] show ?thesis unfolding True pairs fits(3)
    by metis
next
  case False
  with projected obtain i kind changes where bound: "bound = [(i, kind)]" and "own_changes i pairs = Some changes"
    and fits: "\<forall>(f, e) \<in> set changes. can_change v i kind f e"
    and b: "b = update_all (objects v kind) changes (\<lambda>e k y. Assign y (copied (viewing v i k) e))"
    by (auto simp: projected_update_def bind_eq_Some_conv list_all_iff split: list.splits)
  from this(2) have pairs: "pairs = map (apfst (\<lambda>f. Apply f [Var i])) changes"
    and distinct: "distinct (map fst changes)"
    unfolding own_changes_def Let_def if_fits_eq by metis+
  have "w' = renewed is_of kind (fst ` set (map (apsnd Always) changes))
    (\<lambda>f r. new_worth M is_of (the (map_of (map (apsnd Always) changes) f)) (setting w i r)) w"
    using distinct by (intro update_all_run [OF ran]) (auto simp: changes_of_def bound pairs)
  moreover have "fst ` set (map (apsnd Always) changes) = fst ` set changes" by (simp add: image_image)
  moreover have "map_of (map (apsnd Always) changes) f = Some (Always e)" if "(f, e) \<in> set changes" for f e
    using that distinct by (intro map_of_is_SomeI) force+
  ultimately show ?thesis unfolding b
  proof (simp only:, intro update_all_sound [OF seen assms(3)], goal_cases)
    case (2 f e k y u)
    with fits have "can_copy (viewing v i k) e" by (auto simp: can_change_def list_all_iff)
    with 2 show ?case by (simp add: copied_value [OF sees_object])
  qed (use fits in \<open>auto simp: can_change_def among_iff\<close>)
qed

subsection \<open>One more object\<close>

definition following :: "view \<Rightarrow> name \<Rightarrow> name \<Rightarrow> view" where
  "following v n kind = viewing (View (stems v) (followed v @ [kind]) (scope v)) n (length (followed v))"

definition with_object :: "view \<Rightarrow> program \<Rightarrow> program" where
  "with_object v body = (let k = length (followed v) in in_turn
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
  from sees_viewing [OF this, of k n] have "sees is_of (following v n kind) ?who (setting w n r) start"
    by (simp add: following_def k_def)
  from runs [OF this] have "wins M body (sees is_of v who (setting inner n (variables_of w n))) start"
  proof (rule wins_within, goal_cases)
    case (1 u)
    with assms(3) bare have kept: "is_bare n \<Longrightarrow> u n = z n" by (metis same_except_def)
    note now = seesD(5-8) [OF 1(2), unfolded following_def viewing_def view.sel]
    have "variables_of (setting inner n (variables_of w n)) i = who j" if "map_of (scope v) i = Some j" for i j
      using seesD(5) [OF seen that] now(1) [of i j] that by (cases "i = n") (simp_all add: k_def)
    moreover have "u x = variables_of (setting inner n (variables_of w n)) x" if "is_real v x" for x
      using seesD(6) [OF seen that] now(2) [of x] that kept by (cases "x = n") (simp_all add: is_real_def)
    ultimately show ?case using seen now(3,4) by (simp add: sees_def k_def del: setting_simps(2))
  qed
  with agreements_hold [OF more, of k M] show ?thesis
    unfolding with_object_def Let_def wins_in_turn foldr_append o_def k_def [symmetric]
    by (intro wins_each [where target = "\<lambda>stem. copy stem k" and final = "sight ?who w"], fold start_def)
      (auto simp: k_def)
qed

end
