section \<open>From the theorem about a dL obligation to that about its statement of QdL\<close>

theory QdlClaims
  imports Claims "Logics/Computing" "Logics/Qdl/Followed" "Logics/Qdl/Slots"
begin

text \<open>\<open>is_later\<close> says that the statement or the advice has a record of format 2.\<close>

definition qdl_reduces :: "bool \<Rightarrow> qdl_advice list \<Rightarrow> qdl \<Rightarrow> bool \<Rightarrow> formula \<Rightarrow> bool" where
  "qdl_reduces is_later advised statement is_proof obligation \<longleftrightarrow>
    (if is_later then slots_obligation else followed_obligation) advised statement is_proof = obligation"

lemma qdl_reduces_toward:
  "qdl_reduces is_later advised statement is_proof obligation \<Longrightarrow>
    toward is_proof (valid obligation) (qdl_valid statement)"
  by (auto simp: qdl_reduces_def slots_obligation_sound followed_obligation_sound)

lemma qdl_reduced_valid:
  "valid obligation \<Longrightarrow> qdl_reduces is_later advised statement True obligation \<Longrightarrow> qdl_valid statement"
  by (drule qdl_reduces_toward) simp

lemma qdl_reduced_not_valid:
  "\<not> valid obligation \<Longrightarrow> qdl_reduces is_later advised statement False obligation \<Longrightarrow> \<not> qdl_valid statement"
  by (drule qdl_reduces_toward) simp

method_setup compute_qdl = \<open>
  reduction_method \<^context> [\<^const_name>\<open>qdl_reduces\<close>, \<^const_name>\<open>QPlain\<close>, \<^const_name>\<open>QHybrid\<close>]
\<close> "check a reduction by rewriting"

text \<open>Joining two theories brings back the names that one of them hides.\<close>

hide_const (open) Not Min Max Pow All Left Right principal monotone
hide_fact (open) principal_def collect_def monotone_def holds_def strip

end
