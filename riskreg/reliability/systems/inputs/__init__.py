"""Reads stored diagrams and studies into the engine's frozen inputs."""
