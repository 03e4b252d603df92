section \<open>QdL in format 2: terms and atoms, in the variables of the slots\<close>

theory SlotTerms
  imports SlotSight
begin

text \<open>A term may speak of an object without a slot, or apply a function to a term with this value.\<close>

datatype (plugins only: code) 'a valued = Known 'a | Unknown | Argument "term" "term"

fun known_with :: "('a \<Rightarrow> 'b \<Rightarrow> 'c) \<Rightarrow> 'a valued \<Rightarrow> 'b valued \<Rightarrow> 'c valued" where
  "known_with build (Known a) second = map_valued (build a) second"
| "known_with build Unknown second = Unknown"
| "known_with build (Argument t v) second = Argument t v"

primrec all_known :: "'a valued list \<Rightarrow> 'a list valued" where
  "all_known [] = Known []"
| "all_known (first # rest) = known_with Cons first (all_known rest)"

text \<open>The terms that stand for objects, with their slots.\<close>

type_synonym objects = "(term \<times> nat option) list"

definition objects_of :: "standing \<Rightarrow> objects" where
  "objects_of bound = map (\<lambda>(i, kind, slot). (Var i, slot)) bound"

lemma objects_of_lookup:
  "map_of (objects_of bound) e = (case e of Var x \<Rightarrow> map_option snd (map_of bound x) | _ \<Rightarrow> None)"
  by (induction bound) (auto simp: objects_of_def fun_upd_apply split: term.split)

fun unless_object :: "census \<Rightarrow> nat option option \<Rightarrow> term valued \<Rightarrow> term valued" where
  "unless_object c None otherwise = otherwise"
| "unless_object c (Some None) otherwise = Unknown"
| "unless_object c (Some (Some k)) otherwise = Known (slot_number c k)"

fun argument_slot :: "term \<Rightarrow> nat option option \<Rightarrow> term valued \<Rightarrow> nat valued" where
  "argument_slot t slot (Known v) = (case slot of Some (Some k) \<Rightarrow> Known k | _ \<Rightarrow> Argument t v)"
| "argument_slot t slot Unknown = Unknown"
| "argument_slot t slot (Argument d v) = Argument d v"

text \<open>If \<open>spare\<close>, an object without a slot has not been created.\<close>

primrec slot_value :: "census \<Rightarrow> bool \<Rightarrow> objects \<Rightarrow> term \<Rightarrow> term valued" where
  "slot_value c spare known (Var x) = unless_object c (map_of known (Var x)) (Known (Var x))"
| "slot_value c spare known (Num n d) = unless_object c (map_of known (Num n d)) (Known (Num n d))"
| "slot_value c spare known (Neg a) =
    unless_object c (map_of known (Neg a)) (map_valued Neg (slot_value c spare known a))"
| "slot_value c spare known (Add a b) =
    unless_object c (map_of known (Add a b)) (known_with Add (slot_value c spare known a) (slot_value c spare known b))"
| "slot_value c spare known (Sub a b) =
    unless_object c (map_of known (Sub a b)) (known_with Sub (slot_value c spare known a) (slot_value c spare known b))"
| "slot_value c spare known (Mul a b) =
    unless_object c (map_of known (Mul a b)) (known_with Mul (slot_value c spare known a) (slot_value c spare known b))"
| "slot_value c spare known (Div a b) =
    unless_object c (map_of known (Div a b)) (known_with Div (slot_value c spare known a) (slot_value c spare known b))"
| "slot_value c spare known (Pow a n) =
    unless_object c (map_of known (Pow a n)) (map_valued (\<lambda>a. Pow a n) (slot_value c spare known a))"
| "slot_value c spare known (Root a n) =
    unless_object c (map_of known (Root a n)) (map_valued (\<lambda>a. Root a n) (slot_value c spare known a))"
| "slot_value c spare known (Abs a) =
    unless_object c (map_of known (Abs a)) (map_valued Abs (slot_value c spare known a))"
| "slot_value c spare known (Min a b) =
    unless_object c (map_of known (Min a b)) (known_with Min (slot_value c spare known a) (slot_value c spare known b))"
| "slot_value c spare known (Max a b) =
    unless_object c (map_of known (Max a b)) (known_with Max (slot_value c spare known a) (slot_value c spare known b))"
| "slot_value c spare known (Apply f terms) = unless_object c (map_of known (Apply f terms)) (
    if is_builtin f then map_valued (Apply f) (all_known (map (slot_value c spare known) terms))
    else if spare \<and> f = ''E'' \<and> map (map_of known) terms = [Some None] then Known (natural 0)
    else map_valued (\<lambda>ks. Var (slot_copy f ks))
      (all_known (map (\<lambda>t. argument_slot t (map_of known t) (slot_value c spare known t)) terms)))"

fun atom_value :: "(term \<Rightarrow> term valued) \<Rightarrow> formula \<Rightarrow> formula valued" where
  "atom_value of_term (Compare r a b) = known_with (Compare r) (of_term a) (of_term b)"
| "atom_value of_term (Predicate f terms) =
    (if is_builtin f then Unknown else map_valued (Predicate f) (all_known (map of_term terms)))"
| "atom_value of_term Truth = Known Truth"
| "atom_value of_term Falsity = Known Falsity"
| "atom_value of_term _ = Unknown"

text \<open>What an atom says of \<open>f(t)\<close> is known if \<open>t\<close> is the object of some slot.\<close>

primrec by_cases :: "census \<Rightarrow> formula \<Rightarrow> bool \<Rightarrow> nat \<Rightarrow> objects \<Rightarrow> formula" where
  "by_cases c p stronger 0 known = truth (\<not> stronger)"
| "by_cases c p stronger (Suc room) known = (case atom_value (slot_value c (is_population c \<and> has_spares c) known) p of
    Known q \<Rightarrow> q
  | Unknown \<Rightarrow> truth (\<not> stronger)
  | Argument t v \<Rightarrow> connected_by (\<not> stronger) (map (\<lambda>k. (if stronger then And else Imply)
      (Compare Equal v (slot_number c k)) (by_cases c p stronger room ((t, Some k) # known))) [0..<slot_count c]))"

definition slot_atom :: "census \<Rightarrow> standing \<Rightarrow> formula \<Rightarrow> bool \<Rightarrow> formula" where
  "slot_atom c bound p stronger =
    by_cases c p stronger (Suc (sum_list (map snd (all_applications (atom_parts p))))) (objects_of bound)"

text \<open>\<open>w\<close>, with the reduction's own variables as they are in \<open>z\<close>.\<close>

definition beside :: "state \<Rightarrow> world \<Rightarrow> world" where
  "beside z w = World (functions_of w) (\<lambda>x. if is_bare x then variables_of w x else z x)"

lemma beside_simps [simp]:
  "functions_of (beside z w) = functions_of w" "in_world M (beside z w) = in_world M w"
  "variables_of (beside z w) x = (if is_bare x then variables_of w x else z x)"
  by (simp_all add: beside_def in_world_def)

lemma worth_beside: "term_fits c e \<Longrightarrow> worth M e (beside z w) = worth M e w"
  by (rule worth_same [of "\<lambda>x. \<not> is_bare x"]) (simp_all add: term_fits_iff)

context slotted
begin

definition knows :: "filling \<Rightarrow> bool \<Rightarrow> objects \<Rightarrow> world \<Rightarrow> state \<Rightarrow> bool" where
  "knows who spare known w z \<longleftrightarrow> displays who (functions_of w) z \<and>
    (\<forall>t k. map_of known t = Some (Some k) \<longrightarrow> k < slot_count c \<and> worth M t (beside z w) = who k) \<and>
    (\<forall>t. spare \<longrightarrow> map_of known t = Some None \<longrightarrow> functions_of w ''E'' [worth M t (beside z w)] = 0) \<and>
    (\<forall>x. map_of known (Var x) = None \<longrightarrow> is_bare x \<longrightarrow> z x = variables_of w x)"

lemma sees_knows:
  assumes seen: "sees who bound olds w z" and "spare \<Longrightarrow> is_population c \<and> has_spares c"
  shows "knows who spare (objects_of bound) w z"
  using sees_displays [OF seen] seesD(2) [OF seen] assms(2) unfolding knows_def lawful_def
  by (auto simp: objects_of_lookup sees_real [OF seen] stands_def has_slot_def
      dest!: sees_bound [OF seen] split: term.splits)

text \<open>A result that is known has the property, and an argument comes with its value.\<close>

definition is_right :: "world \<Rightarrow> state \<Rightarrow> 'a valued \<Rightarrow> ('a \<Rightarrow> bool) \<Rightarrow> bool" where
  "is_right w z result P \<longleftrightarrow>
    (case result of Known a \<Rightarrow> P a | Unknown \<Rightarrow> True | Argument t v \<Rightarrow> value M v z = worth M t (beside z w))"

lemma right_mapped: "is_right w z first P \<Longrightarrow> (\<And>a. P a \<Longrightarrow> Q (build a)) \<Longrightarrow> is_right w z (map_valued build first) Q"
  by (cases first) (simp_all add: is_right_def)

lemma right_with:
  "is_right w z first P \<Longrightarrow> is_right w z second Q \<Longrightarrow> (\<And>a b. P a \<Longrightarrow> Q b \<Longrightarrow> R (build a b)) \<Longrightarrow>
    is_right w z (known_with build first second) R"
  by (cases first; cases second) (simp_all add: is_right_def)

lemma right_all:
  "(\<And>t. t \<in> set terms \<Longrightarrow> is_right w z (convert t) (\<lambda>a. g a = h t \<and> P a)) \<Longrightarrow>
    is_right w z (all_known (map convert terms)) (\<lambda>found. map g found = map h terms \<and> (\<forall>a \<in> set found. P a))"
proof (induction terms)
  case (Cons t terms)
  show ?case unfolding list.map all_known.simps by (rule right_with [OF Cons.prems Cons.IH [OF Cons.prems]]) simp_all
qed (simp add: is_right_def)

lemmas right_each = right_all [where P = "\<lambda>_. True", simplified]

lemma slot_value_right:
  assumes known: "knows who spare known w z"
  shows "is_counted c e \<Longrightarrow> is_right w z (slot_value c spare known e) (\<lambda>v. value M v z = worth M e (beside z w))"
proof -
  note facts = known [unfolded knows_def] and shown = displaysD [OF known [unfolded knows_def, THEN conjunct1]]
  let ?right = "\<lambda>e result. is_right w z result (\<lambda>v. value M v z = worth M e (beside z w))"
  have looked_up: "?right e (unless_object c (map_of known e) otherwise)"
    if "map_of known e = None \<Longrightarrow> ?right e otherwise" for e otherwise
    using that facts shown(3) by (cases "map_of known e"; cases "the (map_of known e)") (auto simp: is_right_def)
  have unary: "?right e (unless_object c (map_of known e) (map_valued build first))"
    if "?right a first" "\<And>v. value M v z = worth M a (beside z w) \<Longrightarrow> value M (build v) z = worth M e (beside z w)"
    for e a build first
    by (intro looked_up right_mapped [OF that(1)] that(2))
  have binary: "?right e (unless_object c (map_of known e) (known_with build first second))"
    if "?right a first" "?right b second" "\<And>u v. value M u z = worth M a (beside z w) \<Longrightarrow>
      value M v z = worth M b (beside z w) \<Longrightarrow> value M (build u v) z = worth M e (beside z w)"
    for e a b build first second
    by (intro looked_up right_with [OF that(1,2)] that(3))
  show "is_counted c e \<Longrightarrow> ?right e (slot_value c spare known e)"
  proof (induction e)
    case (Var x)
    show ?case unfolding slot_value.simps by (rule looked_up) (use facts in \<open>simp add: is_right_def\<close>)
  next
    case (Num n d)
    show ?case unfolding slot_value.simps by (rule looked_up) (simp add: is_right_def worth_def)
  next
    case (Apply f terms)
    then have each: "t \<in> set terms \<Longrightarrow> ?right t (slot_value c spare known t)" for t by (simp add: counted_apply)
    have "?right (Apply f terms) (map_valued (Apply f) (all_known (map (slot_value c spare known) terms)))"
      if "is_builtin f"
      using that shown(2) builtin_same [of M f "in_world M w"]
      by (intro right_mapped [OF right_each [OF each]]) (simp_all add: worth_def lawful_def)
    moreover have "?right (Apply f terms) (Known (natural 0))"
      if "\<not> is_builtin f" "spare" "f = ''E''" "map (map_of known) terms = [Some None]"
      using that facts by (auto simp: is_right_def)
    moreover have "?right (Apply f terms) (map_valued (\<lambda>ks. Var (slot_copy f ks))
        (all_known (map (\<lambda>t. argument_slot t (map_of known t) (slot_value c spare known t)) terms)))"
      if "\<not> is_builtin f"
    proof (rule right_mapped [OF right_all [where g = who and h = "\<lambda>t. worth M t (beside z w)"
          and P = "\<lambda>k. k < slot_count c"]], goal_cases)
      case (1 t)
      with each [OF this] facts show ?case
        by (cases "slot_value c spare known t") (auto simp: is_right_def split: option.split)
    next
      case (2 ks)
      with Apply.prems that have "is_slot_place c f ks"
        by (auto simp: is_slot_place_def counted_apply dest: map_eq_imp_length_eq)
      with 2 that show ?case by (simp add: shown(4))
    qed
    ultimately show ?case unfolding slot_value.simps by (intro looked_up) presburger
  qed (simp add: is_counted_def; (erule (1) binary | erule unary); simp add: worth_def)+
qed

lemma slot_value_known:
  "knows who spare known w z \<Longrightarrow> term_fits c e \<Longrightarrow> slot_value c spare known e = Known v \<Longrightarrow> value M v z = worth M e w"
  using slot_value_right [of who spare known w z e] by (simp add: worth_beside is_right_def) (simp add: term_fits_iff)

lemma by_cases_toward:
  assumes "\<forall>e. OfTerm e \<in> set (atom_parts p) \<longrightarrow> is_counted c e"
  shows "knows who (is_population c \<and> has_spares c) known w z \<Longrightarrow>
    toward stronger (holds M (by_cases c p stronger room known) z) (qdl_holds M is_of (Atom p) (beside z w))"
proof (induction room arbitrary: known)
  case (Suc room)
  let ?value = "atom_value (slot_value c (is_population c \<and> has_spares c) known) p"
  note each = slot_value_right [OF Suc.prems]
  have right: "is_right w z ?value (\<lambda>q. holds M q z \<longleftrightarrow> qdl_holds M is_of (Atom p) (beside z w))"
  proof (cases p)
    case (Compare r a b)
    with assms show ?thesis by (simp, intro right_with [OF each each]) (simp_all add: worth_def)
  next
    case (Predicate f terms)
    with assms show ?thesis
      by (cases "is_builtin f", simp add: is_right_def, simp, intro right_mapped [OF right_each [OF each]])
        (simp_all add: worth_def predicate_in_undefined)
  qed (simp_all add: is_right_def)
  show ?case
  proof (cases ?value)
    case (Argument t v)
    have "toward stronger (holds M (by_cases c p stronger room ((t, Some k) # known)) z)
        (qdl_holds M is_of (Atom p) (beside z w))"
      if "k < slot_count c" "value M v z = value M (slot_number c k) z" for k
      by (rule Suc.IH)
        (use that right Suc.prems in \<open>simp add: Argument is_right_def knows_def displays_def fun_upd_apply\<close>)
    then show ?thesis by (cases stronger) (auto simp: Argument simp del: qdl_holds.simps)
  qed (use right in \<open>simp_all add: is_right_def toward_def\<close>)
qed (simp add: toward_def)

lemma slot_atom_beside:
  "sees who bound olds w z \<Longrightarrow> \<forall>e. OfTerm e \<in> set (atom_parts p) \<longrightarrow> is_counted c e \<Longrightarrow>
    toward stronger (holds M (slot_atom c bound p stronger) z) (qdl_holds M is_of (Atom p) (beside z w))"
  unfolding slot_atom_def by (erule by_cases_toward) (erule sees_knows)

lemma slot_atom_toward:
  assumes "sees who bound olds w z" and fit: "list_all (part_fits c) (atom_parts p)"
  shows "toward stronger (holds M (slot_atom c bound p stronger) z) (qdl_holds M is_of (Atom p) w)"
proof -
  from fit have fits: "OfTerm e \<in> set (atom_parts p) \<Longrightarrow> term_fits c e" for e by (auto simp: list_all_iff)
  then have "toward stronger (holds M (slot_atom c bound p stronger) z) (qdl_holds M is_of (Atom p) (beside z w))"
    by (intro slot_atom_beside [OF assms(1)]) (simp add: term_fits_iff)
  with worth_beside [OF fits, of _ M z w] show ?thesis
    by (cases p) (simp_all add: slot_atom_def worth_def toward_def cong: map_cong)
qed

text \<open>An equation between a term of the statement and a slot's number or \<open>any_value\<close>, either way round.\<close>

lemma slot_equation:
  assumes seen: "sees who bound olds w z" and "term_fits c e" and own: "d = Var any_value \<or> d = slot_number c k"
  shows "toward stronger (holds M (slot_atom c bound (Compare Equal d e) stronger) z) (value M d z = worth M e w)"
    and "toward stronger (holds M (slot_atom c bound (Compare Equal e d) stronger) z) (worth M e w = value M d z)"
proof -
  from own assms(2) have "is_counted c d" and "is_counted c e" and "worth M d (beside z w) = value M d z"
    by (auto simp: slot_number_def term_fits_iff worth_def) (simp_all add: is_counted_def)
  with worth_beside [OF assms(2), of M z w] slot_atom_beside [OF seen, of "Compare Equal d e" stronger]
    slot_atom_beside [OF seen, of "Compare Equal e d" stronger]
  show "toward stronger (holds M (slot_atom c bound (Compare Equal d e) stronger) z) (value M d z = worth M e w)"
    and "toward stronger (holds M (slot_atom c bound (Compare Equal e d) stronger) z) (worth M e w = value M d z)"
    by (simp_all add: worth_def)
qed

end

end
