section \<open>QdL: advice, and what both reductions use\<close>

theory QdlAdvice
  imports "../Steps" QdlWorlds
begin

datatype (plugins only: code) qdl_advice =
    Follow name
  | Slot name
  | Create name
  | Track qdl "term"
  | Keeps qdl_program qdl
  | Converge qdl_program name qdl
  | Choose qdl_program "term"
  | Unroll qdl_program

abbreviation (input) program_parts :: "qdl_program \<Rightarrow> part list" where
  "program_parts a \<equiv> OfStep a # inner_parts a"

primrec advice_parts :: "qdl_advice \<Rightarrow> part list" where
  "advice_parts (Follow kind) = [OfName kind]"
| "advice_parts (Slot kind) = [OfName kind]"
| "advice_parts (Create kind) = [OfName kind]"
| "advice_parts (Track key e) = OfTerm e # qdl_parts key"
| "advice_parts (Keeps key j) = program_parts key @ qdl_parts j"
| "advice_parts (Converge key counter j) = OfName counter # program_parts key @ qdl_parts j"
| "advice_parts (Choose key e) = OfTerm e # program_parts key"
| "advice_parts (Unroll key) = program_parts key"

text \<open>The functions that are not built in, each with its number of arguments, in dlcheck's order.\<close>

definition functions_in :: "part list \<Rightarrow> (name \<times> nat) list" where
  "functions_in found = (let every = filter (\<lambda>it. \<not> is_builtin (fst it)) (remdups (all_applications found))
    in concat (map (\<lambda>f. map (Pair f) (sort (map snd (filter (\<lambda>it. fst it = f) every)))) (in_order (map fst every))))"

subsection \<open>Names\<close>

text \<open>A name of the statement has no \<open>_\<close>. What a reduction makes of it goes on after one.\<close>

definition is_bare :: "name \<Rightarrow> bool" where
  "is_bare x \<longleftrightarrow> list_all (\<lambda>c. c \<noteq> CHR ''_'') x"

definition stem_of :: "name \<Rightarrow> name" where
  "stem_of x = takeWhile (\<lambda>c. c \<noteq> CHR ''_'') x"

definition suffix_of :: "name \<Rightarrow> string" where
  "suffix_of x = dropWhile (\<lambda>c. c = CHR ''_'') (dropWhile (\<lambda>c. c \<noteq> CHR ''_'') x)"

definition object :: name where
  "object = ''object''"

lemma object_bare [simp]: "is_bare object"
  by (simp add: object_def is_bare_def)

definition is_stem :: "name \<Rightarrow> bool" where
  "is_stem f \<longleftrightarrow> is_bare f \<and> f \<noteq> object \<and> \<not> is_builtin f"

subsection \<open>Joining\<close>

lemma wins_in_turn: "wins M (in_turn steps) goal = foldr (wins M) steps goal"
  by (induction steps rule: in_turn.induct) (rule ext, simp)+

lemma written_in_turn [simp]: "written (in_turn steps) = concat (map written steps)"
  by (induction steps rule: in_turn.induct) simp_all

lemma holds_folded [simp]:
  "holds M (fold And facts p) z \<longleftrightarrow> holds M p z \<and> (\<forall>q \<in> set facts. holds M q z)"
  "holds M (fold Or facts p) z \<longleftrightarrow> holds M p z \<or> (\<exists>q \<in> set facts. holds M q z)"
  by (induction facts arbitrary: p) auto

end
