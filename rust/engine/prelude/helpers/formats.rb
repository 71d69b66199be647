# frozen_string_literal: false

# The directives of `format`, whose template must be a constant.
module Kernel
  def __format(template, values)
    __unsupported("uses a format that is not a constant") unless __constant?(template)
    text = ""
    done = 0
    used = 0
    directive = /%([-+0]*)([1-9][0-9]{0,2}|\*)?(?:\.([0-9]{1,2}))?(.?)/m
    __each_match(directive, template) do |start, whole, flags, width, places, kind|
      text += template[done...start]
      done = start + whole.size
      next text += "%" if whole == "%%"

      __unsupported("uses a format that has no model") unless kind.match?(/[difsxXobegp]/)
      used += 1 if width == "*"
      raise ArgumentError, "too few arguments" if used >= values.size

      width = width == "*" ? __small_int(values[used - 1]) : width.to_i
      text += __directive(values[used], kind, width < 0 ? "#{flags}-" : flags, width.abs, places&.to_i)
      used += 1
    end
    raise ArgumentError, "too many arguments for format string" if used < values.size && __debugging?(values)

    text + template[done..]
  end

  def __debugging?(values) = !(values.size == 1 && Hash === values[0]) && $DEBUG

  def __directive(value, kind, flags, width, places)
    if kind == "s" || kind == "p"
      text = __interpolate(kind == "p" ? __send(value, :inspect) : value)
      return __aligned(places ? text[0, places] : text, flags, width)
    end
    __refuse_nil("can't convert nil into a number") if value.nil?

    __unsupported("formats something that may not be a number") unless __real?(value)
    digits = __decimals(value, places || 6) if kind == "f"
    digits = __whole_digits(value, kind, places) unless "efg".include?(kind)
    return __some(:string).tap { |some| __assume(some.size >= width) } if digits.nil?

    negative = kind == "f" && Float === value ? __sign_bit?(value) : (kind == "f" ? value : value.to_i) < 0
    sign = negative ? "-" : (flags.include?("+") ? "+" : "")
    return sign + digits.rjust(width - sign.size, "0") if flags.include?("0") && !flags.include?("-")

    __aligned(sign + digits, flags, width)
  end

  def __aligned(text, flags, width) = flags.include?("-") ? text.ljust(width) : text.rjust(width)

  # These two give nil where the digits are not known.
  def __whole_digits(value, kind, places)
    number = value.to_i
    base = { "x" => 16, "o" => 8, "b" => 2 }.fetch(kind, 10)
    number.abs.to_s(base) unless places || kind == "X" || (base != 10 && number < 0) || (Float === value && value < 0)
  end

  def __decimals(value, places)
    return unless __constant?(value) && (Integer === value || (Float === value && value.finite? && !__real_floats?))

    scaled = value.to_r.abs * (10**places)
    # Ruby's rounding looks at only so many digits of a number that is nearly half way.
    return if (scaled - __floor(scaled) - 0.5r).abs < 0.001r

    digits = __round(scaled, :even).to_s.rjust(places + 1, "0")
    places == 0 ? digits : "#{digits[0...-places]}.#{digits[-places..]}"
  end
end
