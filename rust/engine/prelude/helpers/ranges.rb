# frozen_string_literal: false

# Searching a Range, and stepping over one by Floats.
module Kernel
  # A short search between constants is followed down each of its branches, and so needs no invariant.
  def __bisect_open(below, above, found, &)
    return found if below + 1 >= above

    middle = __middle_of(below, above)
    answer = __search_answer(yield(middle))
    return middle if answer == 0

    found = middle if answer == true
    is_below = answer == true || (answer && answer < 0)
    is_below ? __bisect_open(below, middle, found, &) : __bisect_open(middle, above, found, &)
  end

  # Ruby tries other positions before 3.3, and the last of them once more.
  def __bisect_closed(low, high, found, &)
    return found if low > high

    middle = __middle_of(low, high)
    answer = __search_answer(yield(middle))
    return middle if answer == 0

    found = middle if answer == true
    is_below = answer == true || (answer && answer < 0)
    return (found if is_below) if low == high

    is_below ? __bisect_closed(low, middle, found, &) : __bisect_closed(middle + 1, high, found, &)
  end

  def __middle_of(low, high)
    is_short = __constant?(low, high) && high - low < 300
    is_short ? (low + high) / 2 : __unsupported("searches a long Range, or one that is not a constant")
  end

  def __search_answer(answer)
    return answer if !answer || __identical?(answer, true) || Integer === answer

    __unsupported("searches by a block that gives neither a truth nor an Integer")
  end

  # Ruby allows for rounding when it counts the steps, and multiplies for each.
  def __step_floats(stride)
    ends = [@__begin, @__end, stride]
    plain = ends.all? { (Float === _1 || Integer === _1) && __constant?(_1) && _1.abs < 1e9 } && stride > 0
    __unsupported("steps by Floats that are not constants") unless plain && !@__exclusive && !__real_floats?
    return __steps(self, stride) unless block_given?

    first, last, unit = ends.map(&:to_f)
    error = __least((first.abs + last.abs + (last - first).abs) / unit * 2.220446049250313e-16, 0.5)
    steps = (last - first) / unit
    is_clear = steps == steps.floor || (steps - steps.round).abs > 1e-6
    __unsupported("steps to an end that rounding may miss") unless is_clear
    (steps < 0 ? 0 : (steps + error).floor + 1).times { |index| yield __least((index * unit) + first, last) }
    self
  end
end
