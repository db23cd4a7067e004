"""What the analyses give each other: uses, drafts, the risk matrix and the action ranking."""
