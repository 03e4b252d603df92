section \<open>Terms that have a derivative along every solution\<close>

theory Smooth
  imports Conditions
begin

definition is_smooth :: "equations \<Rightarrow> term \<Rightarrow> bool" where
  "is_smooth system p \<longleftrightarrow> has_lie system p \<and> guards system p = []"

lemma smooth_rate:
  "is_smooth system p \<Longrightarrow> solves M system flow t \<Longrightarrow>
    has_rate (\<lambda>u. value M p (flow u)) t (value M (lie system p) (flow t))"
  by (simp add: is_smooth_def lie_sound)

end
