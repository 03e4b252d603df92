section \<open>QdL in format 2: a fixed list of slots, each for one object\<close>

text \<open>
  For a proof, the slots hold any objects. For a refutation, they are the whole population, numbered
  from 1, but for spare objects that are never created.
\<close>

theory Census
  imports QdlAdvice
begin

subsection \<open>Names\<close>

text \<open>\<open>f_12\<close> is \<open>f\<close> at the first two slots, and \<open>f__12\<close> its next value.\<close>

definition slot_digit :: "nat \<Rightarrow> char" where
  "slot_digit k = ''123456789'' ! k"

definition slot_copy :: "name \<Rightarrow> nat list \<Rightarrow> name" where
  "slot_copy f ks = f @ CHR ''_'' # map slot_digit ks"

definition slot_next :: "name \<Rightarrow> nat list \<Rightarrow> name" where
  "slot_next f ks = f @ CHR ''_'' # CHR ''_'' # map slot_digit ks"

definition slots_of :: "name \<Rightarrow> nat list" where
  "slots_of x = map (inv_into {..<9} slot_digit) (suffix_of x)"

definition any_value :: name where
  "any_value = ''object__0''"

definition time_left :: name where
  "time_left = ''object__1''"

definition is_scratch :: "name \<Rightarrow> bool" where
  "is_scratch x \<longleftrightarrow> take 2 (dropWhile (\<lambda>c. c \<noteq> CHR ''_'') x) = ''__''"

lemma slot_names_not_bare [simp]: "\<not> is_bare (slot_copy f ks)" "\<not> is_bare any_value"
  by (simp_all add: is_bare_def slot_copy_def any_value_def)

lemma scratch_names [simp]:
  "is_scratch any_value" "is_scratch time_left" "stem_of any_value = object" "any_value \<noteq> time_left"
  "is_bare f \<Longrightarrow> is_scratch (slot_next f ks)" "is_bare x \<Longrightarrow> \<not> is_scratch x"
  by (simp_all add: is_scratch_def any_value_def time_left_def stem_of_def object_def is_bare_def list_all_iff
      slot_next_def dropWhile_eq_Nil_conv [THEN iffD2])

lemma slot_names_decoded:
  assumes "is_bare f" and "set ks \<subseteq> {..<9}"
  shows "stem_of (slot_copy f ks) = f" "stem_of (slot_next f ks) = f"
    and "slots_of (slot_copy f ks) = ks" "slots_of (slot_next f ks) = ks" "\<not> is_scratch (slot_copy f ks)"
proof -
  have "inj_on slot_digit {..<9}" unfolding slot_digit_def by (rule inj_on_nth) simp_all
  with assms(2) have "map (inv_into {..<9} slot_digit \<circ> slot_digit) ks = ks" by (intro map_idI) auto
  moreover have "k < 9 \<Longrightarrow> slot_digit k \<in> set ''123456789''" for k unfolding slot_digit_def by (rule nth_mem) simp
  then have "k < 9 \<Longrightarrow> slot_digit k \<noteq> CHR ''_''" for k by fastforce
  with assms(2) have "dropWhile (\<lambda>c. c = CHR ''_'') (map slot_digit ks) = map slot_digit ks"
    and "take 1 (map slot_digit ks) \<noteq> ''_''" by (cases ks; simp)+
  ultimately show "stem_of (slot_copy f ks) = f" "stem_of (slot_next f ks) = f"
    "slots_of (slot_copy f ks) = ks" "slots_of (slot_next f ks) = ks" "\<not> is_scratch (slot_copy f ks)"
    using assms(1) by (simp_all add: is_bare_def list_all_iff stem_of_def slots_of_def suffix_of_def is_scratch_def
        slot_copy_def slot_next_def)
qed

subsection \<open>The census\<close>

text \<open>\<open>applied\<close> has each function with its number of arguments, and \<open>typed\<close> the sorts that \<open>Values\<close> gives.\<close>

datatype (plugins only: code) census = Census (slot_sorts: "name list") (is_population: bool) (has_spares: bool)
  (applied: "(name \<times> nat) list") (typed: "(name \<times> name) list")

abbreviation slot_count :: "census \<Rightarrow> nat" where
  "slot_count c \<equiv> length (slot_sorts c)"

definition is_sane :: "census \<Rightarrow> bool" where
  "is_sane c \<longleftrightarrow> slot_count c \<le> 9 \<and> list_all is_stem (map fst (applied c)) \<and> list_all is_stem (map fst (typed c)) \<and>
    (has_spares c \<longrightarrow> (''E'', 1) \<in> set (applied c))"

definition has_slot :: "census \<Rightarrow> name \<Rightarrow> nat \<Rightarrow> bool" where
  "has_slot c kind k \<longleftrightarrow> k < slot_count c \<and> slot_sorts c ! k = kind"

definition slots :: "census \<Rightarrow> name \<Rightarrow> nat list" where
  "slots c kind = filter (\<lambda>k. slot_sorts c ! k = kind) [0..<slot_count c]"

lemma in_slots [simp]: "k \<in> set (slots c kind) \<longleftrightarrow> has_slot c kind k"
  by (auto simp: slots_def has_slot_def)

definition slot_tuples :: "census \<Rightarrow> nat \<Rightarrow> nat list list" where
  "slot_tuples c arity = product_lists (replicate arity [0..<slot_count c])"

lemma in_slot_tuples: "ks \<in> set (slot_tuples c arity) \<longleftrightarrow> length ks = arity \<and> set ks \<subseteq> {..<slot_count c}"
  by (auto simp: slot_tuples_def product_lists_set list_all2_conv_all_nth set_conv_nth [of ks])

text \<open>Each function at all slots.\<close>

definition places :: "census \<Rightarrow> (name \<times> nat list) list" where
  "places c = concat (map (\<lambda>(f, arity). map (Pair f) (slot_tuples c arity)) (applied c))"

definition is_slot_place :: "census \<Rightarrow> name \<Rightarrow> nat list \<Rightarrow> bool" where
  "is_slot_place c f ks \<longleftrightarrow> (f, length ks) \<in> set (applied c) \<and> set ks \<subseteq> {..<slot_count c}"

lemma in_places: "(f, ks) \<in> set (places c) \<longleftrightarrow> is_slot_place c f ks"
  by (force simp: places_def is_slot_place_def in_slot_tuples)

definition slot_number :: "census \<Rightarrow> nat \<Rightarrow> term" where
  "slot_number c k = (if is_population c then natural (integer_of_nat (Suc k)) else Var (slot_copy object [k]))"

definition is_numbered :: "census \<Rightarrow> real \<Rightarrow> bool" where
  "is_numbered c r \<longleftrightarrow> (\<exists>k < slot_count c. r = real (Suc k))"

definition slot_index :: "real \<Rightarrow> nat" where
  "slot_index r = nat (floor r) - 1"

lemma slot_index_of [simp]: "slot_index (1 + real k) = k"
  by (simp add: slot_index_def nat_add_distrib)

text \<open>A population has objects without a slot.\<close>

definition has_others :: "census \<Rightarrow> name \<Rightarrow> bool" where
  "has_others c kind \<longleftrightarrow> has_spares c \<or> slots c kind = []"

text \<open>The object variables in scope, innermost first, each with its sort and maybe a slot.\<close>

type_synonym standing = "(name \<times> name \<times> nat option) list"

definition is_real_in :: "standing \<Rightarrow> name \<Rightarrow> bool" where
  "is_real_in bound x \<longleftrightarrow> map_of bound x = None"

definition sort_of :: "census \<Rightarrow> standing \<Rightarrow> term \<Rightarrow> name option" where
  "sort_of c bound e = (case e of Apply f _ \<Rightarrow> map_of (typed c) f | Var x \<Rightarrow> map_option fst (map_of bound x) | _ \<Rightarrow> None)"

text \<open>What every part of the statement and of the advice is checked for, once.\<close>

definition is_counted :: "census \<Rightarrow> term \<Rightarrow> bool" where
  "is_counted c e \<longleftrightarrow> list_all (\<lambda>it. is_builtin (fst it) \<or> it \<in> set (applied c)) (applications e)"

primrec part_fits :: "census \<Rightarrow> part \<Rightarrow> bool" where
  "part_fits c (OfTerm e) \<longleftrightarrow> \<not> term_any_free (\<lambda>x. \<not> is_bare x) e \<and> is_counted c e"
| "part_fits c (OfName x) \<longleftrightarrow> is_bare x"
| "part_fits c OfQuantifier \<longleftrightarrow> True"
| "part_fits c (OfStep a) \<longleftrightarrow> is_population c \<or> \<not> has_spares c \<or> \<not> creates_many (OfStep a)"

definition term_fits :: "census \<Rightarrow> term \<Rightarrow> bool" where
  "term_fits c e \<longleftrightarrow> part_fits c (OfTerm e)"

lemma counted_apply: "is_counted c (Apply f terms) \<longleftrightarrow>
    (is_builtin f \<or> (f, length terms) \<in> set (applied c)) \<and> (\<forall>e \<in> set terms. is_counted c e)"
  by (auto simp: is_counted_def list_all_iff)

lemma fits_simps [simp]:
  "part_fits c (OfTerm e) \<longleftrightarrow> term_fits c e" "term_fits c (Var x) \<longleftrightarrow> is_bare x"
  "term_fits c (Apply f terms) \<longleftrightarrow> (is_builtin f \<or> (f, length terms) \<in> set (applied c)) \<and> (\<forall>e \<in> set terms. term_fits c e)"
  by (auto simp: term_fits_def counted_apply list_ex_iff) (simp add: is_counted_def)

lemmas term_fits_iff = term_fits_def [unfolded part_fits.simps]
declare part_fits.simps(1, 4) [simp del]

lemma pairs_fit: "list_all (part_fits c) (pairs_parts binds pairs) \<longleftrightarrow>
    (\<forall>(i, kind) \<in> set binds. is_bare i \<and> is_bare kind) \<and> (\<forall>(place, e) \<in> set pairs. term_fits c place \<and> term_fits c e)"
  by (simp add: pairs_parts_def list_all_iff ball_Un case_prod_beta)

text \<open>The conjunction or the disjunction of a list.\<close>

fun connected_by :: "bool \<Rightarrow> formula list \<Rightarrow> formula" where
  "connected_by is_all [] = truth is_all"
| "connected_by is_all [p] = p"
| "connected_by is_all (p # rest) = (if is_all then And else Or) p (connected_by is_all rest)"

lemma holds_connected [simp]:
  "holds M (connected_by is_all items) z \<longleftrightarrow>
    (if is_all then \<forall>p \<in> set items. holds M p z else \<exists>p \<in> set items. holds M p z)"
  by (induction items rule: induct_list012; cases is_all) simp_all

text \<open>Slots that hold one object have one sort and one state.\<close>

definition agreeing :: "nat \<Rightarrow> nat \<Rightarrow> name \<times> nat list \<Rightarrow> formula list" where
  "agreeing j k = (\<lambda>(f, ks).
    map (\<lambda>position. Compare Equal (Var (slot_copy f (ks[position := j]))) (Var (slot_copy f ks)))
      (filter (\<lambda>position. ks ! position = k) [0..<length ks]))"

definition consistent :: "census \<Rightarrow> formula" where
  "consistent c = (if is_population c then Truth else connected_by True (concat (map (\<lambda>k. map (\<lambda>j.
    Imply (Compare Equal (slot_number c j) (slot_number c k)) (if slot_sorts c ! j = slot_sorts c ! k
      then fold And (concat (map (agreeing j k) (places c))) Truth else Falsity)) [0..<k]) [0..<slot_count c])))"

end
