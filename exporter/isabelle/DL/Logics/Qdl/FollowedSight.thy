section \<open>QdL in format 1: a state that shows a world as a few followed objects see it\<close>

theory FollowedSight
  imports FollowedCopies
begin

text \<open>
  The functions of the statement, the sort of each followed object, and the followed object that
  each object variable in scope stands for.
\<close>

datatype (plugins only: code) view = View (stems: "name list") (followed: "name list") (scope: "(name \<times> nat) list")

definition viewing :: "view \<Rightarrow> name \<Rightarrow> nat \<Rightarrow> view" where
  "viewing v i k = View (stems v) (followed v) ((i, k) # scope v)"

definition has_sort :: "view \<Rightarrow> name \<Rightarrow> nat \<Rightarrow> bool" where
  "has_sort v kind k \<longleftrightarrow> k < length (followed v) \<and> followed v ! k = kind"

definition objects :: "view \<Rightarrow> name \<Rightarrow> nat list" where
  "objects v kind = filter (has_sort v kind) [0..<length (followed v)]"

lemma in_objects [simp]: "k \<in> set (objects v kind) \<longleftrightarrow> has_sort v kind k"
  by (auto simp: objects_def has_sort_def)

definition is_real :: "view \<Rightarrow> name \<Rightarrow> bool" where
  "is_real v x \<longleftrightarrow> is_bare x \<and> map_of (scope v) x = None"

subsection \<open>Terms and atoms\<close>

primrec copied :: "view \<Rightarrow> term \<Rightarrow> term" where
  "copied v (Var x) = (case map_of (scope v) x of Some k \<Rightarrow> Var (copy object k) | None \<Rightarrow> Var x)"
| "copied v (Num n d) = Num n d"
| "copied v (Neg a) = Neg (copied v a)"
| "copied v (Add a b) = Add (copied v a) (copied v b)"
| "copied v (Sub a b) = Sub (copied v a) (copied v b)"
| "copied v (Mul a b) = Mul (copied v a) (copied v b)"
| "copied v (Div a b) = Div (copied v a) (copied v b)"
| "copied v (Pow a n) = Pow (copied v a) n"
| "copied v (Root a n) = Root (copied v a) n"
| "copied v (Abs a) = Abs (copied v a)"
| "copied v (Min a b) = Min (copied v a) (copied v b)"
| "copied v (Max a b) = Max (copied v a) (copied v b)"
| "copied v (Apply f arguments) = (case arguments of
    [Var i] \<Rightarrow> (case map_of (scope v) i of Some k \<Rightarrow> Var (copy f k) | None \<Rightarrow> Var i)
  | _ \<Rightarrow> Apply f arguments)"

primrec can_copy :: "view \<Rightarrow> term \<Rightarrow> bool" where
  "can_copy v (Var x) \<longleftrightarrow> is_bare x"
| "can_copy v (Num n d) \<longleftrightarrow> True"
| "can_copy v (Neg a) \<longleftrightarrow> can_copy v a"
| "can_copy v (Add a b) \<longleftrightarrow> can_copy v a \<and> can_copy v b"
| "can_copy v (Sub a b) \<longleftrightarrow> can_copy v a \<and> can_copy v b"
| "can_copy v (Mul a b) \<longleftrightarrow> can_copy v a \<and> can_copy v b"
| "can_copy v (Div a b) \<longleftrightarrow> can_copy v a \<and> can_copy v b"
| "can_copy v (Pow a n) \<longleftrightarrow> can_copy v a"
| "can_copy v (Root a n) \<longleftrightarrow> can_copy v a"
| "can_copy v (Abs a) \<longleftrightarrow> can_copy v a"
| "can_copy v (Min a b) \<longleftrightarrow> can_copy v a \<and> can_copy v b"
| "can_copy v (Max a b) \<longleftrightarrow> can_copy v a \<and> can_copy v b"
| "can_copy v (Apply f arguments) \<longleftrightarrow>
    among (stems v) f \<and> list_ex (\<lambda>bound. arguments = [Var (fst bound)]) (scope v)"

definition copied_atom :: "view \<Rightarrow> formula \<Rightarrow> formula option" where
  "copied_atom v p = (case p of
    Truth \<Rightarrow> Some p
  | Falsity \<Rightarrow> Some p
  | Compare r a b \<Rightarrow> if can_copy v a \<and> can_copy v b then Some (Compare r (copied v a) (copied v b)) else None
  | Predicate f arguments \<Rightarrow>
      if \<not> is_builtin f \<and> list_all (can_copy v) arguments then Some (Predicate f (map (copied v) arguments))
      else None
  | _ \<Rightarrow> None)"

subsection \<open>Seeing\<close>

text \<open>\<open>who k\<close> is the k-th followed object.\<close>

definition sight :: "(nat \<Rightarrow> real) \<Rightarrow> world \<Rightarrow> state" where
  "sight who w x = (
    if is_bare x then variables_of w x
    else if stem_of x = object then who (index_of x) else functions_of w (stem_of x) [who (index_of x)])"

lemma sight_simps [simp]:
  "is_bare x \<Longrightarrow> sight who w x = variables_of w x"
  "sight who w (copy object k) = who k"
  "is_stem f \<Longrightarrow> sight who w (copy f k) = functions_of w f [who k]"
  "is_stem f \<Longrightarrow> sight who w (next_copy f k) = functions_of w f [who k]"
  by (simp_all add: sight_def is_stem_def)

definition well_sorted :: "sorts \<Rightarrow> view \<Rightarrow> (nat \<Rightarrow> real) \<Rightarrow> bool" where
  "well_sorted is_of v who \<longleftrightarrow> (\<forall>k < length (followed v). is_of (followed v ! k) (who k))"

definition sees :: "sorts \<Rightarrow> view \<Rightarrow> (nat \<Rightarrow> real) \<Rightarrow> world \<Rightarrow> state \<Rightarrow> bool" where
  "sees is_of v who w z \<longleftrightarrow> (\<forall>f \<in> set (stems v). is_stem f) \<and> well_sorted is_of v who \<and>
    (\<forall>i k. map_of (scope v) i = Some k \<longrightarrow> k < length (followed v) \<and> variables_of w i = who k) \<and>
    (\<forall>x. is_real v x \<longrightarrow> z x = variables_of w x) \<and>
    (\<forall>k < length (followed v). z (copy object k) = who k \<and>
      (\<forall>f \<in> set (stems v). z (copy f k) = functions_of w f [who k]))"

lemma seesD:
  assumes "sees is_of v who w z"
  shows "f \<in> set (stems v) \<Longrightarrow> is_stem f" and "f \<in> set (stems v) \<Longrightarrow> is_bare f" and "f \<in> set (stems v) \<Longrightarrow> f \<noteq> object"
    and "has_sort v kind k \<Longrightarrow> is_of kind (who k)"
    and "map_of (scope v) i = Some k \<Longrightarrow> k < length (followed v) \<and> variables_of w i = who k"
    and "is_real v x \<Longrightarrow> z x = variables_of w x" and "k < length (followed v) \<Longrightarrow> z (copy object k) = who k"
    and "k < length (followed v) \<Longrightarrow> f \<in> set (stems v) \<Longrightarrow> z (copy f k) = functions_of w f [who k]"
  using assms by (auto simp: sees_def is_stem_def well_sorted_def has_sort_def)

lemma sees_viewing:
  "sees is_of v who w z \<Longrightarrow> k < length (followed v) \<Longrightarrow> sees is_of (viewing v i k) who (setting w i (who k)) z"
  by (simp add: sees_def viewing_def well_sorted_def is_real_def fun_upd_apply)

lemma sees_object:
  "sees is_of v who w z \<Longrightarrow> has_sort v kind k \<Longrightarrow> sees is_of (viewing v i k) who (setting w i (who k)) z"
  by (simp add: sees_viewing has_sort_def)

lemma sees_real: "sees is_of v who w z \<Longrightarrow> is_real v x \<Longrightarrow> sees is_of v who (setting w x r) (z(x := r))"
  by (auto simp: sees_def is_real_def fun_upd_apply)

lemma sees_overridden:
  assumes seen: "sees is_of v who w z"
    and bound: "\<And>i k. map_of (scope v) i = Some k \<Longrightarrow> variables_of w' i = variables_of w i"
    and reals: "\<And>x. is_real v x \<Longrightarrow> x \<notin> S \<Longrightarrow> variables_of w' x = variables_of w x"
    and copies: "\<And>f k. f \<in> set (stems v) \<Longrightarrow> k < length (followed v) \<Longrightarrow> copy f k \<notin> S \<Longrightarrow>
      functions_of w' f [who k] = functions_of w f [who k]"
  shows "sees is_of v who w' (override_on z (sight who w') S)"
  using seen by (simp add: sees_def override_on_def bound reals copies is_real_def)

lemma copied_value:
  assumes seen: "sees is_of v who w z"
  shows "can_copy v e \<Longrightarrow> value M (copied v e) z = worth M e w"
  unfolding worth_def
proof (induction e)
  case (Var x)
  with seesD(5-7) [OF seen] show ?case by (auto simp: is_real_def split: option.split)
next
  case (Apply f arguments)
  from Apply.prems obtain i k where "f \<in> set (stems v)" "arguments = [Var i]" "map_of (scope v) i = Some k"
    by (auto simp: among_iff list_ex_iff dest!: weak_map_of_SomeI)
  with seesD(1) [OF seen this(1)] seesD(5) [OF seen this(3)] seesD(8) [OF seen] show ?case
    by (simp add: is_stem_def function_in_undefined del: function_in.simps)
qed simp_all

lemma copied_atom_holds:
  assumes "sees is_of v who w z" and "copied_atom v p = Some q"
  shows "holds M q z \<longleftrightarrow> holds (in_world M w) p (variables_of w)"
  using assms(2) copied_value [OF assms(1), of _ M]
  by (cases p) (auto simp: copied_atom_def worth_def predicate_in_undefined list_all_iff cong: map_cong
    split: if_splits)

definition compare_copies :: "relation \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> name \<Rightarrow> formula" where
  "compare_copies r j k stem = Compare r (Var (copy stem j)) (Var (copy stem k))"

text \<open>The object \<open>new\<close> agrees with any earlier one that it equals.\<close>

definition agreements :: "name list \<Rightarrow> nat \<Rightarrow> formula list" where
  "agreements functions new = map (\<lambda>old. Imply (compare_copies Equal old new object)
    (fold And (map (compare_copies Equal old new) functions) Truth)) [0..<new]"

lemma agreements_hold:
  assumes "sees is_of v who w z" and "new < length (followed v)"
  shows "\<forall>q \<in> set (agreements (stems v) new). holds M q z"
  using assms(2) by (simp add: agreements_def compare_copies_def seesD(7,8) [OF assms(1)])

end
