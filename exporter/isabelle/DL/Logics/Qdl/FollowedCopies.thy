section \<open>QdL in format 1: the names of the variables that hold the state of the followed objects\<close>

theory FollowedCopies
  imports QdlAdvice
begin

definition digit :: "nat \<Rightarrow> char" where
  "digit n = ''0123456789'' ! n"

fun digits :: "nat \<Rightarrow> string" where
  "digits n = (if n < 10 then [digit n] else digits (n div 10) @ [digit (n mod 10)])"

declare digits.simps [simp del]

lemma digit_eq: "m < 10 \<Longrightarrow> n < 10 \<Longrightarrow> digit m = digit n \<longleftrightarrow> m = n"
  unfolding digit_def by (rule nth_eq_iff_index_eq) simp_all

lemma digits_start: "\<exists>c rest. digits n = c # rest \<and> c \<noteq> CHR ''_''"
proof (induction n rule: digits.induct)
  case (1 n)
  have "n < 10 \<Longrightarrow> digit n \<in> set ''0123456789''" unfolding digit_def by (rule nth_mem) simp
  with 1 show ?case by (subst digits.simps) auto
qed

lemma digits_injective: "digits m = digits n \<Longrightarrow> m = n"
proof (induction m arbitrary: n rule: digits.induct)
  case (1 m)
  have "digits k \<noteq> []" "[] \<noteq> digits k" for k using digits_start [of k] by auto
  with "1.prems" [unfolded digits.simps [of m] digits.simps [of n]] "1.IH" [of "n div 10"]
  have "m = n \<or> m div 10 = n div 10 \<and> m mod 10 = n mod 10" by (auto simp: digit_eq split: if_splits)
  then show ?case by (metis div_mult_mod_eq)
qed

text \<open>\<open>f_1\<close> is \<open>f\<close> of the first object, and \<open>f__1\<close> its next value.\<close>

definition copy :: "name \<Rightarrow> nat \<Rightarrow> name" where
  "copy stem k = stem @ CHR ''_'' # digits (Suc k)"

definition next_copy :: "name \<Rightarrow> nat \<Rightarrow> name" where
  "next_copy stem k = stem @ CHR ''_'' # CHR ''_'' # digits (Suc k)"

definition index_of :: "name \<Rightarrow> nat" where
  "index_of x = inv digits (suffix_of x) - 1"

lemma copies_not_bare [simp]: "\<not> is_bare (copy f k)" "\<not> is_bare (next_copy f k)"
  by (simp_all add: is_bare_def copy_def next_copy_def)

lemma copies_decoded [simp]:
  assumes "is_bare f"
  shows "stem_of (copy f k) = f" "stem_of (next_copy f k) = f"
    and "index_of (copy f k) = k" "index_of (next_copy f k) = k"
proof -
  have "inv digits (digits n) = n" for n by (intro inv_f_f injI digits_injective)
  moreover have "dropWhile (\<lambda>c. c = CHR ''_'') (digits n) = digits n" for n using digits_start [of n] by auto
  ultimately show "stem_of (copy f k) = f" "stem_of (next_copy f k) = f"
    "index_of (copy f k) = k" "index_of (next_copy f k) = k"
    using assms
    by (simp_all add: is_bare_def list_all_iff stem_of_def suffix_of_def index_of_def copy_def next_copy_def)
qed

lemma copy_eq [simp]: "is_bare f \<Longrightarrow> is_bare g \<Longrightarrow> copy f j = copy g k \<longleftrightarrow> f = g \<and> j = k"
  by (metis copies_decoded(1,3))

lemma copy_not_next [simp]:
  assumes "is_bare f" and "is_bare g"
  shows "copy f j \<noteq> next_copy g k" and "next_copy g k \<noteq> copy f j"
proof -
  have "copy f j \<noteq> next_copy f j" by (simp add: copy_def next_copy_def)
  with assms show "copy f j \<noteq> next_copy g k" "next_copy g k \<noteq> copy f j" by (metis copies_decoded)+
qed

end
