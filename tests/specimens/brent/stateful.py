"""A class holds the bracket and three points, from both golden probes; returns the object."""

GOLD = 0.3819660112501051


class Search:
    def __init__(self, f, a, b):
        self.f, self.a, self.b = f, a, b
        self.x = self.w = self.v = b - GOLD * (b - a)
        self.fx = self.fw = self.fv = f(self.x)
        self.moves = [0.0, 0.0]

    def parabolic_move(self):
        dw, dv = self.w - self.x, self.v - self.x
        gw, gv = self.fw - self.fx, self.fv - self.fx
        denominator = 2 * (gw * dv - gv * dw)
        return (gw * dv**2 - gv * dw**2) / denominator if denominator else float("inf")

    def next_point(self, least):
        room = self.b - self.x if 2 * self.x < self.a + self.b else self.a - self.x
        move = self.parabolic_move()
        limit = abs(self.moves[-2]) / 2
        if abs(move) < limit and least < 2 * limit and self.a < self.x + move < self.b:
            self.moves.append(move)
            if abs(move) < least or not self.a + least < self.x + move < self.b - least:
                move = least if room > 0 else -least
        else:
            move = GOLD * room
            self.moves += [room, move]
        return self.x + move

    def add(self, u):
        fu = self.f(u)
        loser, winner = (self.x, u) if fu < self.fx else (u, self.x)
        if loser < winner:
            self.a = loser
        else:
            self.b = loser
        if fu < self.fx:
            self.x, self.w, self.v = u, self.x, self.w
            self.fx, self.fw, self.fv = fu, self.fx, self.fw
        elif fu <= self.fw or self.w == self.x:
            self.w, self.v, self.fw, self.fv = u, self.w, fu, self.fw
        elif fu <= self.fv or self.v in (self.x, self.w):
            self.v, self.fv = u, fu


def brent(f, a, b, tol):
    search = Search(f, a, b)
    while search.b - search.a > tol:
        search.add(search.next_point(tol / 4))
    return search
