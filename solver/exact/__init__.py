"""Methods that can prove a plan best: subset programmes and integer models."""
