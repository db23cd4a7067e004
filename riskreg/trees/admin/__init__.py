from riskreg.trees.admin import event_trees, fault_trees

__all__ = ["event_trees", "fault_trees"]
