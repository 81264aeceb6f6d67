"""Advice, yields and trials, and the future, reference levels and rules that they share."""
