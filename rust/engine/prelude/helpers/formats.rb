# frozen_string_literal: false

# The directives of `format`, whose template must be a constant.
module Kernel
  def __format(template, values)
    __unsupported("uses a format that is not a constant") unless __constant?(template)
    text = ""
    done = 0
    used = 0
    __each_match(/%([-+0]*)([1-9][0-9]?)?(?:\.([0-9]))?(.?)/m, template) do |start, whole, flags, width, places, kind|
      text += template[done...start]
      done = start + whole.size
      next text += "%" if whole == "%%"

      __unsupported("uses a format that has no model") unless kind.match?(/[difsx]/)
      raise ArgumentError, "too few arguments" if used == values.size

      text += __directive(values[used], kind, flags, width.to_i, places&.to_i)
      used += 1
    end
    raise ArgumentError, "too many arguments for format string" if used < values.size && __debugging?(values)

    text + template[done..]
  end

  def __debugging?(values) = __setting(:$DEBUG) && !(values.size == 1 && Hash === values[0])

  def __directive(value, kind, flags, width, places)
    return __aligned(__interpolate(value).then { |text| places ? text[0, places] : text }, flags, width) if kind == "s"

    __refuse_nil("can't convert nil into a number") if value.nil?

    __unsupported("formats something that may not be a number") unless __real?(value)
    digits = kind == "f" ? __decimals(value, places || 6) : __whole_digits(value, kind, places)
    return __some(:string).tap { |text| __assume(text.size >= width) } if digits.nil?

    negative = kind == "f" && Float === value ? __sign_bit?(value) : (kind == "f" ? value : value.to_i) < 0
    sign = negative ? "-" : (flags.include?("+") ? "+" : "")
    return sign + digits.rjust(width - sign.size, "0") if flags.include?("0") && !flags.include?("-")

    __aligned(sign + digits, flags, width)
  end

  def __aligned(text, flags, width) = flags.include?("-") ? text.ljust(width) : text.rjust(width)

  # These two give nil where the digits are not known.
  def __whole_digits(value, kind, places)
    number = value.to_i
    return if places || (kind == "x" && number < 0) || (Float === value && value < 0)

    number.abs.to_s(kind == "x" ? 16 : 10)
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
