section \<open>QdL in format 2: solutions for all objects\<close>

theory SlotSolutions
  imports SlotRates SlotShadow
begin

context flowing
begin

theorem solution_for_all:
  assumes affine: "list_all (affine system) (map snd system)"
  obtains flow where "flow 0 = w" and "\<And>t. evolves_at M is_of binds rates flow t"
proof -
  define field where "field it s = (if it \<in> moving then SOME r. \<exists>place e chosen. (place, e) \<in> set rates \<and>
    are_objects is_of binds chosen \<and> it = cell_at place chosen \<and>
      r = worth M e (binding binds chosen (moved s)) else 0)" for it s
  have field: "field (cell_at place chosen) = (\<lambda>s. worth M e (binding binds chosen (moved s)))"
    if "(place, e) \<in> set rates" "are_objects is_of binds chosen" for place e chosen
    unfolding field_def if_P [OF movingI [OF that]]
    by (intro ext some_equality) (use that in blast, metis one_rate [OF that])
  have "\<exists>D. finite D \<and> it \<in> D \<and> (\<forall>other \<in> D. affine_on D (field other))" for it
  proof (cases "it \<in> moving")
    case True
    define objects where "objects = variables_of w ` fst ` set bound \<union> (case it of FunctionCell f xs \<Rightarrow> set xs | _ \<Rightarrow> {})"
    have "affine_on (cells_of objects) (field other)" if "other \<in> cells_of objects" for other
    proof -
      from that obtain place e chosen where member: "(place, e) \<in> set rates" "are_objects is_of binds chosen"
        and other: "other = cell_at place chosen" by (auto simp: cells_of_def moving_def)
      from member(1) that have own: "chosen ` set (own_variables place) \<subseteq> objects"
        by (cases rule: place_cases) (simp_all add: other cells_of_def)
      obtain ks v where ks: "ks \<in> set (own_slots c binds place)" and "map_of system (rate_name place ks) = Some v"
        and known: "slot_value c False (rate_objects binds bound place ks) e = Known v"
          by (rule some_slots [OF member(1)])
      from affine map_of_SomeD [OF this(2)] have "affine system v" by (force simp: list_all_iff)
      then show ?thesis unfolding other field [OF member]
        by (rule affine_read [OF member ks own _ known, rotated]) (simp add: objects_def)
    qed
    moreover have "finite objects" and "it \<in> cells_of objects"
      using True by (auto simp: objects_def cells_of_def split: cell.split)
    ultimately show ?thesis using finite_cells by blast
  qed (intro exI [of _ "{it}"], simp add: field_def [abs_def] fixed)
  then obtain y where "y 0 = content w" and rate: "\<And>it t. has_rate (\<lambda>u. y u it) t (field it (y t))"
    using affine_field_solution [of field "content w"] by blast
  show ?thesis
  proof (rule that [of "\<lambda>u. moved (y u)"])
    show "moved (y 0) = w" by (simp add: \<open>y 0 = content w\<close> moved_def)
    have "content (moved s) it = (if it \<in> moving then s it else content w it)" for s it by (simp add: moved_def)
    then show "evolves_at M is_of binds rates (\<lambda>u. moved (y u)) t" for t
      using rate [of "cell_at _ _" t] by (simp add: evolves_cells movingI) (metis field)
  qed
qed

subsection \<open>In a population, each solution for the slots is part of one for all objects\<close>

lemma only_slots:
  assumes population: "is_population c" and "\<not> has_spares c" and "path 0 = z"
    and solved: "\<And>t. t \<in> {0..duration} \<Longrightarrow> solves M system path t" and "0 \<le> duration"
  obtains flow where "flow 0 = w"
    and "\<And>t. t \<in> {0..duration} \<Longrightarrow> evolves_at M is_of binds rates flow t \<and> shadow (flow t) = path t"
proof -
  define flow where "flow u =
    moved (case_cell (path u) (\<lambda>f arguments. path u (slot_copy f (map slot_index arguments))))" for u
  have rests: "it \<notin> moving \<Longrightarrow> content (flow u) it = content w it" for it u by (simp add: flow_def moved_def)
  have follows: "content (flow u) (cell_at place chosen) = path u (rate_name place ks)"
    if "(place, e) \<in> set rates" "is_instance place chosen ks" for place e chosen ks u
    using that(1) that(2) movingI [OF that(1), of chosen]
      population_index [OF sees_displays [OF seen] population, of ks]
    by (cases rule: place_cases) (auto simp: flow_def moved_def is_instance_def)
  have numbered: "\<exists>ks. is_instance place chosen ks" if "(place, e) \<in> set rates" "are_objects is_of binds chosen"
    for place e chosen
  proof -
    from can assms(2) others [OF population] that(2) have "i \<in> fst ` set binds \<Longrightarrow> is_numbered c (chosen i)" for i
      by (fastforce simp: can_flow_def list_all_iff has_others_def are_objects_def)
    then have "slot_index (chosen i) < slot_count c \<and> who (slot_index (chosen i)) = chosen i"
      if "i \<in> set (own_variables place)" for i
      using subsetD [OF own_bound [OF \<open>(place, e) \<in> set rates\<close>] that]
      by (metis is_numbered_def of_nat_Suc population_who [OF sees_displays [OF seen] population] slot_index_of)
    with that(2) show ?thesis
      by (intro exI [of _ "map (slot_index \<circ> chosen) (own_variables place)"]) (auto simp: is_instance_def)
  qed
  have shown: "shadow (flow u) x = path u x" for u x
  proof (cases "map_of system x")
    case None
    with solves_resting [OF solved None, of 0 u] assms(3,5) show ?thesis by (simp add: shadow_def defines_def)
  next
    case (Some v)
    then show ?thesis
      by (cases rule: defined_instance) (use Some in \<open>simp add: shadow_def defines_def instance_name follows\<close>)
  qed
  then have shown: "shadow (flow u) = path u" for u by blast
  have "content (flow 0) (cell_at place chosen) = content w (cell_at place chosen)"
    if "(place, e) \<in> set rates" "are_objects is_of binds chosen" for place e chosen
    using numbered [OF that] follows [OF that(1)] instance_name [OF that(1), of chosen _ w] assms(3) by auto
  with rests have "content (flow 0) it = content w it" for it by (cases "it \<in> moving") (auto simp: moving_def)
  then have "flow 0 = w" by (metis ext world_of_simps(2))
  moreover have "has_rate (\<lambda>u. content (flow u) (cell_at place chosen)) t (worth M e (binding binds chosen (flow t)))"
    if "t \<in> {0..duration}" and member: "(place, e) \<in> set rates" and "are_objects is_of binds chosen"
      for t place e chosen
  proof -
    from numbered [OF that(2,3)] obtain ks where it: "is_instance place chosen ks" ..
    obtain v where found: "map_of system (rate_name place ks) = Some v"
      and known: "slot_value c False (rate_objects binds bound place ks) e = Known v"
      by (rule system_has [OF member instance_slots [OF member it]])
    from solves_moving [OF solved [OF that(1)] found] instance_rate [OF member it sees_shadow [OF rests] known, of t]
    show ?thesis by (simp add: follows [OF member it] shown)
  qed
  ultimately show ?thesis by (intro that [of flow]) (simp_all add: evolves_cells rests shown)
qed

theorem solution_extends:
  assumes "is_population c" and "has_spares c \<Longrightarrow> list_all (affine system) (map snd system)" and "path 0 = z"
    and solved: "\<And>t. t \<in> {0..duration} \<Longrightarrow> solves M system path t" and "0 \<le> duration"
  obtains flow where "flow 0 = w"
    and "\<And>t. t \<in> {0..duration} \<Longrightarrow> evolves_at M is_of binds rates flow t \<and> shadow (flow t) = path t"
proof (cases "has_spares c")
  case True
  obtain flow where start: "flow 0 = w" and evolves: "\<And>t. evolves_at M is_of binds rates flow t"
    using solution_for_all [OF assms(2) [OF True]] by blast
  have "shadow (flow t) = path t" if "t \<in> {0..duration}" for t
    by (rule affine_unique [OF assms(2) [OF True] _ that, of "\<lambda>u. shadow (flow u)" path M])
      (simp_all add: start shadow_start assms(3) solved shadow_solves [of flow, OF start evolves])
  with start evolves that show ?thesis by blast
qed (use only_slots [of path, OF assms(1) _ assms(3-5)] that in blast)

end

end
