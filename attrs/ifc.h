/* SPDX-License-Identifier: MIT */
/* Annotations for gcc-ifc, which checks the flow of information in C. Without the plugin they do nothing, so
   annotated code builds with any compiler. You may copy this file into your project.

   On declarations:
     IFC_LABEL("A")             the data there has this label; on a function, its result
     IFC_ADDRESS_LABEL("A")     the pointer's own value has this label
     IFC_SIDE_EFFECT_FREE       the function may be called under any pc
     IFC_PC_LABEL("A")          the function may be called when pc flows to the label
     IFC_DECLASSIFIER           what the function gives, or the local variable is given, becomes public
     IFC_UNTRUSTED              with the option `integrity`: the data there comes from outside
     IFC_GUARDED                with that option: no untrusted data may get there
   Expressions, each of which evaluates its argument once:
     IFC_DECLASSIFY(e)          the value, made public
     IFC_DECLASSIFY_TO(e, "A")  the value, with exactly this label
     IFC_RELABEL(e, "A")        the value, raised to this label
     IFC_ENDORSE(e)             the value, no longer untrusted
     IFC_CALL(f(a, b))          the call, whose callee is trusted as a black box
   Statements:
     IFC_UNCHECKED(statements)  nothing inside is reported
     IFC_ASSERT_LABEL(e, "A")   an error unless the value has exactly this label

   Names that end in an underscore are private. */
#ifndef IFC_H_INCLUDED_
#define IFC_H_INCLUDED_

#ifdef __has_attribute
#if __has_attribute(__ifc_label__)
#define IFC_ATTRIBUTE_(attribute) __attribute__((attribute))
#endif
#endif

#ifndef IFC_ATTRIBUTE_
#define IFC_ATTRIBUTE_(attribute)
/* The plugin looks for this tag in code that was preprocessed or precompiled without it. It is pasted
   together because the compiler also remembers the names in lines that it skips. */
#define IFC_PASTE_(start, end) start##end
struct IFC_PASTE_(ifc_annotations_, were_dropped_);
#endif

#define IFC_LABEL(text) IFC_ATTRIBUTE_(__ifc_label__(text))
#define IFC_ADDRESS_LABEL(text) IFC_ATTRIBUTE_(__ifc_address_label__(text))
#define IFC_SIDE_EFFECT_FREE IFC_ATTRIBUTE_(__ifc_side_effect_free__())
#define IFC_PC_LABEL(text) IFC_ATTRIBUTE_(__ifc_pc_label__(text))
#define IFC_DECLASSIFIER IFC_ATTRIBUTE_(__ifc_declassify__())
#define IFC_UNTRUSTED IFC_ATTRIBUTE_(__ifc_untrusted__())
#define IFC_GUARDED IFC_ATTRIBUTE_(__ifc_guarded__())

#if defined __GNUC__ && __GNUC__ >= 5 && !defined __clang__ && !defined __cplusplus

/* GCC gets the same code with and without the plugin, apart from the attributes. */

/* The comma lets a bit-field through. The variable is not yet in scope in its initialiser, so these nest. */
#if __GNUC__ < 15
#define IFC_THROUGH_(attribute, value)                                                                       \
  (__extension__({                                                                                           \
    __auto_type ifc_value_ attribute = ((void)0, (value));                                                   \
    ifc_value_;                                                                                              \
  }))
#else
/* GCC initialises a variable in each arm of `?:`, so the arms must meet in another one first. */
#define IFC_THROUGH_(attribute, value)                                                                       \
  (__extension__({                                                                                           \
    __auto_type ifc_given_ = ((void)0, (value));                                                             \
    __auto_type ifc_value_ attribute = ifc_given_;                                                           \
    ifc_value_;                                                                                              \
  }))
#endif
/* Marks the block that it stands in, without code and without a name that could be shadowed. */
#define IFC_MARK_(attribute) (void)sizeof(struct attribute { char ifc_mark_; })

#define IFC_CALL(...)                                                                                        \
  (__extension__({                                                                                           \
    IFC_MARK_(IFC_ATTRIBUTE_(__ifc_call__));                                                                 \
    __VA_ARGS__;                                                                                             \
  }))
#define IFC_UNCHECKED(...)                                                                                   \
  __extension__({                                                                                            \
    IFC_MARK_(IFC_ATTRIBUTE_(__ifc_unchecked__));                                                            \
    { __VA_ARGS__; }                                                                                         \
    (void)0;                                                                                                 \
  })

#else

#define IFC_THROUGH_(attribute, value) (value)
#define IFC_CALL(...) (__VA_ARGS__)
/* Not a loop, which would capture `break` and `continue`. */
#ifdef __GNUC__
#define IFC_UNCHECKED(...)                                                                                   \
  __extension__({                                                                                            \
    { __VA_ARGS__; }                                                                                         \
    (void)0;                                                                                                 \
  })
#else
#define IFC_UNCHECKED(...)                                                                                   \
  if (1) {                                                                                                   \
    __VA_ARGS__;                                                                                             \
  } else                                                                                                     \
    (void)0
#endif

#endif

#define IFC_DECLASSIFY(...) IFC_THROUGH_(IFC_ATTRIBUTE_(__ifc_release__("public")), (__VA_ARGS__))
#define IFC_DECLASSIFY_TO(value, text) IFC_THROUGH_(IFC_ATTRIBUTE_(__ifc_release__(text)), value)
#define IFC_RELABEL(value, text) IFC_THROUGH_(IFC_ATTRIBUTE_(__ifc_relabel__(text)), value)
#define IFC_ENDORSE(...) IFC_THROUGH_(IFC_ATTRIBUTE_(__ifc_endorse__()), (__VA_ARGS__))
#define IFC_ASSERT_LABEL(value, text) ((void)IFC_THROUGH_(IFC_ATTRIBUTE_(__ifc_assert_label__(text)), value))

#endif
