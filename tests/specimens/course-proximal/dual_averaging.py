"""Nesterov's search that halves L after each step, and a fast method that sums its gradients."""

import time
from collections import defaultdict

import numpy as np


def record(history, began, oracle, x, gap):
    if history is not None:
        history["time"].append(time.time() - began)
        history["func"].append(oracle.func(x))
        history["duality_gap"].append(gap)
        if x.size <= 2:
            history["x"].append(x.copy())


def below_model(oracle, x, g, new, L):
    d = new - x
    return oracle._f.func(new) <= oracle._f.func(x) + g @ d + L / 2 * (d @ d)


def proximal_gradient_method(
    oracle, x_0, L_0=1, tolerance=1e-5, max_iter=1000, trace=False, display=False
):
    history = defaultdict(list) if trace else None
    x, L, began = np.array(x_0, dtype=float), L_0, time.time()
    for k in range(max_iter + 1):
        gap = oracle.duality_gap(x)
        record(history, began, oracle, x, gap)
        if gap <= tolerance:
            return x, "success", history
        if k == max_iter:
            break
        g = oracle.grad(x)
        while not below_model(oracle, x, g, new := oracle.prox(x - g / L, 1 / L), L):
            L *= 2
        x, L = new, L / 2
    return x, "iterations_exceeded", history


def proximal_fast_gradient_method(
    oracle, x_0, L_0=1.0, tolerance=1e-5, max_iter=1000, trace=False, display=False
):
    history = defaultdict(list) if trace else None
    best = point = v = summed = x_0.astype(float)
    weight, estimate, began = 0, L_0, time.time()
    for count in range(max_iter + 1):
        left = oracle.duality_gap(point)
        record(history, began, oracle, best, left)
        if left <= tolerance:
            return best, "success", history
        if count == max_iter:
            break
        while True:
            a = (1 + np.sqrt(1 + 4 * estimate * weight)) / (2 * estimate)
            y = (weight * point + a * v) / (weight + a)
            slope = oracle.grad(y)
            v_new = oracle.prox(summed - a * slope, weight + a)
            trial = (weight * point + a * v_new) / (weight + a)
            if below_model(oracle, y, slope, trial, estimate):
                break
            estimate *= 2
        point, v, summed = trial, v_new, summed - a * slope
        weight, estimate = weight + a, estimate / 2
        best = min(best, point, v, y, key=oracle.func)
    return best, "iterations_exceeded", history


def subgradient_method(
    oracle, x_0, tolerance=1e-2, max_iter=1000, alpha_0=1, display=False, trace=False
):
    history = defaultdict(list) if trace else None
    z = lowest = x_0 * 1.0
    began = time.time()
    for i in range(max_iter + 1):
        bound = oracle.duality_gap(z)
        record(history, began, oracle, z, bound)
        lowest = min(lowest, z, key=oracle.func)
        if bound <= tolerance:
            return lowest, "success", history
        s = oracle.subgrad(z)
        z = z - alpha_0 / np.sqrt(i + 1) * s / np.linalg.norm(s)
    return lowest, "iterations_exceeded", history
