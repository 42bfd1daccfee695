"""Moves nodes between communities, greedily or at a temperature."""

from libc.math cimport INFINITY, log
from libc.stdint cimport int32_t, int64_t, uint64_t

from qds_cli.kernels.bridges cimport BridgeTest
from qds_cli.kernels.buffers cimport Workspace, address, index_address, prefetch
from qds_cli.kernels.chance cimport Chance, draw
from qds_cli.kernels.gains cimport Departure, depart, gain_bound, gather_links, shared_penalty
from qds_cli.kernels.level cimport neighbour_at, weight_at
from qds_cli.kernels.links cimport Links, add_entry, clear_links
from qds_cli.kernels.objective cimport tolerance
from qds_cli.kernels.pairs cimport Pair
from qds_cli.kernels.state cimport State, empty_label

import numpy as np

cdef enum:
    QUANTILES = 4096

# Quantiles of the exponential distribution, as a logarithm per draw would cost more than a visit.
cdef double EXPONENTIAL[QUANTILES]
cdef int quantile
for quantile in range(QUANTILES):
    EXPONENTIAL[quantile] = <float>-log((quantile + 0.5) / QUANTILES)


cdef struct Choice:
    int32_t target  # -1 to stay
    double gain
    double hope  # no move of this node gains more


cdef struct Merge:
    double gain
    int32_t first
    int32_t second


cdef class Appraiser(Workspace):
    """Finds a node's best move. It only reads the state, so each thread can have one."""

    cdef State state
    cdef Links links
    cdef Pair* source_pairs
    cdef int64_t work

    def __init__(self, State state):
        self.state = state
        self.links = Links(state.level)
        self.source_pairs = <Pair*>self.zeros(2 * state.level.node_count + 4, sizeof(Pair))

    cdef inline Choice choose(
        self, int32_t node, double floor, double noise, uint64_t* seed
    ) noexcept nogil:
        """Of the moves along the gathered links that gain over ``floor``, the best but for noise."""
        cdef Departure departure
        cdef Choice choice = Choice(-1, 0, -INFINITY)
        cdef double gain, luck = 0, best = -INFINITY
        cdef int32_t i, target
        depart(self.state, self.links, node, &departure, self.source_pairs)
        self.work += 2 * self.links.count
        for i in range(self.links.count + 1):
            target = self.links.items[i].label if i else empty_label(self.state)
            if target == departure.source or (
                not i and self.state.communities[departure.source].totals.size
                == departure.moved.size
            ):
                continue
            gain = gain_bound(self.state, self.links, &departure, self.source_pairs, target)
            if gain > floor:
                if noise:
                    luck = noise * EXPONENTIAL[draw(seed) % QUANTILES]
                if gain + luck > best and self.state.objective.has_pairs:
                    gain -= shared_penalty(self.state, self.links, &departure, target)
                    self.work += self.links.count
                if gain + luck > best and gain > floor + tolerance(
                    &self.state.communities[departure.source].totals,
                    &self.state.communities[target].totals,
                ):
                    choice.target, choice.gain, best = target, gain, gain + luck
            choice.hope = max(choice.hope, gain)
        return choice

    cdef inline double gain_of(self, const Departure* departure, int32_t target) noexcept nogil:
        return (
            gain_bound(self.state, self.links, departure, self.source_pairs, target)
            - shared_penalty(self.state, self.links, departure, target)
        )

    def gainful_merges(self, nodes):
        """Where each node is alone: ``(-gain, node, neighbour)`` for the merges that gain.

        A pair is listed by its end with fewer links, which is the cheaper to appraise from.
        """
        cdef int32_t i, j, node, other, count = len(nodes), found = 0
        cdef const int32_t* chosen = index_address(nodes, count, self.state.level.node_count)
        cdef const int64_t* offsets = self.state.level.offsets
        cdef Merge* merges = <Merge*>self.zeros(self.state.level.entry_count, sizeof(Merge))
        cdef int64_t surplus
        cdef double gain, least
        cdef Departure departure
        with nogil:
            for i in range(count):
                node = chosen[i]
                gather_links(self.state, self.links, node)
                depart(self.state, self.links, node, &departure, self.source_pairs)
                for j in range(1, self.links.count + 1):
                    other = self.links.items[j].label
                    surplus = offsets[node + 1] - offsets[node] - offsets[other + 1] + offsets[other]
                    if surplus > 0 or (surplus == 0 and node > other):
                        continue
                    least = tolerance(departure.moved, &self.state.level.nodes[other])
                    gain = gain_bound(self.state, self.links, &departure, self.source_pairs, other)
                    if gain > least:
                        gain -= shared_penalty(self.state, self.links, &departure, other)
                    if gain > least:
                        merges[found] = Merge(gain, min(node, other), max(node, other))
                        found += 1
        return [(-merges[i].gain, merges[i].first, merges[i].second) for i in range(found)]

    def gain(self, int32_t node, neighbour):
        """The gain of moving a node to its neighbour's community, or for None to a new one."""
        cdef Departure departure
        gather_links(self.state, self.links, node)
        depart(self.state, self.links, node, &departure, self.source_pairs)
        return self.gain_of(&departure, self.target_beside(neighbour))

    def move(self, int32_t node, neighbour):
        """Make the move that ``gain`` describes."""
        gather_links(self.state, self.links, node)
        self.state.move(node, self.target_beside(neighbour), self.links)
        self.state.tell_sizes()

    cdef int32_t target_beside(self, neighbour) except -1:
        return empty_label(self.state) if neighbour is None else self.state.label_array[neighbour]


cdef class Mover(Workspace):
    """Sweeps over the nodes, skipping those whose last appraisal left no hope of a move."""

    cdef State state
    cdef Appraiser appraiser
    cdef BridgeTest bridges
    cdef Chance chance
    cdef float* hopes
    cdef float* scales
    cdef public double stir
    cdef public double noise

    def __init__(self, State state, Chance chance, *, bint keep_connected):
        cdef int32_t node
        cdef int64_t entry, first, last
        cdef double total
        self.state, self.chance = state, chance
        self.appraiser = Appraiser(state)
        self.bridges = BridgeTest(state.level) if keep_connected else None
        self.hopes = <float*>self.zeros(state.level.node_count, sizeof(float))
        self.scales = <float*>self.zeros(state.level.node_count, sizeof(float))
        self.stir = 1
        self.noise = 1
        self.wake_all()
        for node in range(state.level.node_count):
            first, last = state.level.offsets[node], state.level.offsets[node + 1]
            total = 0
            if state.level.weights and not state.level.counts:
                for entry in range(first, last):
                    total += state.level.weights[entry]
            self.scales[node] = total / (last - first) if total else 1

    @property
    def work(self):
        return self.state.work + self.appraiser.work

    def wake_all(self):
        cdef int32_t node
        for node in range(self.state.level.node_count):
            self.hopes[node] = INFINITY

    def sweep(self, order, double temperature=0):
        """Offer each of these nodes a move, and return how many took one."""
        cdef int32_t i, node, count = len(order), moves = 0
        cdef const int32_t* nodes = index_address(order, count, self.state.level.node_count)
        cdef double floor = 0, heat = 0
        cdef Choice choice
        with nogil:
            for i in range(count):
                node = nodes[i]
                if i + 8 < count:
                    prefetch(&self.state.level.offsets[nodes[i + 8]])
                    prefetch(&self.state.level.keys[self.state.level.offsets[nodes[i + 4]]])
                    prefetch(&self.state.level.nodes[nodes[i + 4]])
                if temperature:
                    heat = temperature * self.scales[node]
                    floor = -heat * EXPONENTIAL[draw(&self.chance.seed) % QUANTILES]
                if self.hopes[node] <= floor:
                    continue
                gather_links(self.state, self.appraiser.links, node)
                self.state.work += 8 + (
                    self.state.level.offsets[node + 1] - self.state.level.offsets[node]
                )
                choice = self.appraiser.choose(node, floor, heat * self.noise, &self.chance.seed)
                if choice.target < 0:
                    self.hopes[node] = min(choice.hope, 0)
                elif self.bridges is not None and self.bridges.holds_together(self.state, node):
                    self.hopes[node] = -self.scales[node]
                else:
                    self.state.move(node, choice.target, self.appraiser.links)
                    self.hopes[node] = min(-choice.gain, 0) if not temperature else -choice.gain
                    self.stir_neighbours(node)
                    moves += 1
            self.state.tell_sizes()
        return moves

    cdef inline void stir_neighbours(self, int32_t node) noexcept nogil:
        cdef int64_t entry
        cdef int32_t other
        for entry in range(self.state.level.offsets[node], self.state.level.offsets[node + 1]):
            other = neighbour_at(self.state.level, entry)
            if self.state.objective.has_pairs or (
                self.state.label_of[other] != self.state.label_of[node]
            ):
                self.hopes[other] += self.stir * weight_at(self.state.level, entry)


def form_groups(State singles, labels, order):
    """Let each node that is still alone join its best neighbouring group in its own community.

    ``singles`` starts with every node alone and ends as the groups, each of them connected.
    """
    cdef int32_t i, node, other, count = singles.level.node_count
    cdef const int32_t* label = <int32_t*>address(labels, np.int32, count)
    cdef const int32_t* nodes = index_address(order, count, count)
    cdef Appraiser appraiser = Appraiser(singles)
    cdef int64_t entry
    cdef Choice choice
    with nogil:
        for i in range(count):
            node = nodes[i]
            if singles.communities[singles.label_of[node]].totals.size > (
                singles.level.nodes[node].size
            ):
                continue
            clear_links(appraiser.links)
            for entry in range(singles.level.offsets[node], singles.level.offsets[node + 1]):
                other = neighbour_at(singles.level, entry)
                if label[other] == label[node]:
                    add_entry(appraiser.links, singles.level, entry, singles.label_of[other])
            choice = appraiser.choose(node, 0, 0, NULL)
            if choice.target >= 0:
                singles.move(node, choice.target, appraiser.links)
