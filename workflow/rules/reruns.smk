# Lets the receipts decide which of the jobs above run, and keeps the short ones off a cluster.

OUR_RULES = [declared for declared in workflow.rules if declared.module_globals is globals()]
rerun_by_content(OUR_RULES, WITH_CONDA, COSTS)
workflow.localrules(*COSTS.short_rules(OUR_RULES, config["local_seconds"]))
