section \<open>dTL: properties of every state that a trace passes, as formulas of plain dL\<close>

theory Dtl
  imports "../Lowering"
begin

subsection \<open>All traces\<close>

text \<open>
  \<open>p\<close> holds before and after every assignment and test and at the start of every ODE, and each ODE
  keeps what \<open>along\<close> asks of it.
\<close>

primrec at_parts :: "guidance \<Rightarrow> bool \<Rightarrow> formula \<Rightarrow> (equations \<Rightarrow> formula \<Rightarrow> formula) \<Rightarrow> timed \<Rightarrow> formula" where
  "at_parts g up p along (Instant a) = And p (lowered_modal g False up True a p)"
| "at_parts g up p along (Testing q) = p"
| "at_parts g up p along (Evolving system domain) = And p (Box (Ode system domain) (along system domain))"
| "at_parts g up p along (InTurn a b) =
    And (at_parts g up p along a) (lowered_modal g False up True (untimed a) (at_parts g up p along b))"
| "at_parts g up p along (Either a b) = And (at_parts g up p along a) (at_parts g up p along b)"
| "at_parts g up p along (Repeating a) = lowered_modal g False up True (ExtLoop (untimed a)) (at_parts g up p along a)"

lemma at_parts_sound:
  assumes kept: "ignores (is_own g) resting" and rests: "\<And>s. toward stronger (holds M p s) (resting s)"
    and flows_kept: "\<And>system domain. avoids (is_own g) (program_names (Ode system domain)) \<Longrightarrow>
      ignores (is_own g) (flowing system domain)"
    and flows: "\<And>system domain s. avoids (is_own g) (program_names (Ode system domain)) \<Longrightarrow> toward stronger
      (holds M (And p (Box (Ode system domain) (along system domain))) s) (resting s \<and> flowing system domain s)"
  shows "avoids (is_own g) (timed_names a) \<Longrightarrow>
    toward stronger (holds M (at_parts g stronger p along a) s) (at_each_part M resting flowing a s)"
proof -
  note box = lowered_modal_sound [where some_runs = False and is_box = True, simplified]
  note parts = parts_ignore [of "is_own g" resting flowing, OF kept flows_kept]
  show "avoids (is_own g) (timed_names a) \<Longrightarrow> ?thesis"
  proof (induction a arbitrary: s)
    case (Evolving system domain)
    then show ?case unfolding at_parts.simps at_each_part.simps by (intro flows) simp
  qed (unfold at_parts.simps at_each_part.simps holds.simps(6); intro toward_connectives(2) box parts rests kept; simp)+
qed

definition at_all_times :: "guidance \<Rightarrow> bool \<Rightarrow> timed \<Rightarrow> formula \<Rightarrow> formula" where
  "at_all_times g stronger a p = at_parts g stronger p (\<lambda>_ _. p) a"

theorem at_all_times_sound:
  assumes "avoids (is_own g) (timed_names a)" and "ignores (is_own g) P" and "\<And>z. toward stronger (holds M p z) (P z)"
  shows "toward stronger (holds M (at_all_times g stronger a p) s) (on_all_traces M P a s)"
  unfolding at_all_times_def on_all_traces_def
  by (intro at_parts_sound ode_box_ignores assms) (use assms(3) in \<open>cases stronger; auto simp del: run.simps\<close>)+

subsection \<open>Some trace\<close>

text \<open>The runs of the program on which \<open>p\<close> holds in every state after the first.\<close>

primrec confined :: "guidance \<Rightarrow> formula \<Rightarrow> timed \<Rightarrow> program option" where
  "confined g p (Instant a) = both_parts Sequence (lowered g False a) (Some (Test p))"
| "confined g p (Testing q) = Some (Test q)"
| "confined g p (Evolving system domain) = Some (Ode system (And domain p))"
| "confined g p (InTurn a b) = both_parts Sequence (confined g p a) (confined g p b)"
| "confined g p (Either a b) = both_parts Choice (confined g p a) (confined g p b)"
| "confined g p (Repeating a) = map_option Loop (confined g p a)"

lemma confined_sound:
  assumes kept: "ignores (is_own g) P" and goals: "\<And>z. toward stronger (holds M p z) (P z)"
  shows "avoids (is_own g) (timed_names a) \<Longrightarrow> confined g p a = Some plain \<Longrightarrow> if stronger
    then mimics (is_own g) (run M plain) (runs_within M P a) else mimics (is_own g) (runs_within M P a) (run M plain)"
proof (induction a arbitrary: plain)
  case (Instant a)
  then obtain b where found: "lowered g False a = Some b" and plain: "plain = Sequence b (Test p)"
    by (auto simp: both_parts_some)
  from lowered_sound [OF _ found, of M] Instant(1) goals ignoresD [OF kept] show ?case
    by (cases stronger; simp add: plain mimics_def; meson)
next
  case (Testing q)
  with within_mimics [OF kept Testing(1)] show ?case by auto
next
  case (Evolving system domain)
  then have plain: "plain = Ode system (And domain p)" and "\<not> equations_any_free (is_own g) system"
    and inside: "ignores (is_own g) (holds M domain)" by (simp_all add: equations_avoid holds_ignores)
  with goals show ?case
    by (cases stronger; simp add: run_flows_to; intro flows_mimic; simp; meson ignoresD [OF kept] ignoresD [OF inside])
qed (cases stronger; auto simp: both_parts_some run_relations mimics_parts)+

definition diamond_always :: "guidance \<Rightarrow> bool \<Rightarrow> timed \<Rightarrow> formula \<Rightarrow> formula" where
  "diamond_always g stronger a p = And p (modal_if_any stronger False (confined g p a) Truth)"

definition box_eventually :: "guidance \<Rightarrow> bool \<Rightarrow> timed \<Rightarrow> formula \<Rightarrow> formula" where
  "box_eventually g stronger a p = Or p (modal_if_any stronger True (confined g (Not p) a) Falsity)"

context
  fixes g a P stronger M p
  assumes clean: "avoids (is_own g) (timed_names a)" and kept: "ignores (is_own g) P"
    and goals: "\<And>z. toward stronger (holds M p z) (P z)"
begin

theorem diamond_always_sound: "toward stronger (holds M (diamond_always g stronger a p) s) (on_some_trace M P a s)"
proof -
  have "toward stronger (holds M (modal_if_any stronger False (confined g p a) Truth) s)
      (after False (runs_within M P a s) (\<lambda>_. True))"
    by (rule modal_if_any_sound [where own = "is_own g"])
      (use confined_sound [OF kept goals clean] in \<open>auto simp: ignores_def\<close>)
  then show ?thesis by (simp add: diamond_always_def on_some_trace_def toward_connectives goals)
qed

theorem box_eventually_sound:
  "toward stronger (holds M (box_eventually g stronger a p) s) (\<not> on_some_trace M (\<lambda>z. \<not> P z) a s)"
proof -
  have opposite: "toward (\<not> stronger) (holds M (Not p) z) (\<not> P z)" for z by (simp add: toward_connectives goals)
  have "toward stronger (holds M (modal_if_any stronger True (confined g (Not p) a) Falsity) s)
      (after True (runs_within M (\<lambda>z. \<not> P z) a s) (\<lambda>_. False))"
    by (rule modal_if_any_sound [where own = "is_own g"])
      (use confined_sound [OF ignores_not [OF kept] opposite clean] in \<open>auto simp: ignores_def\<close>)
  then show ?thesis by (simp add: box_eventually_def on_some_trace_def toward_connectives goals)
qed

end

end
