name: Hardware report
description: You tried oled-panel on a real module. Whether it worked or not, it is evidence that the project lacks.
title: 'Hardware: '
body:
  - type: dropdown
    id: result
    attributes:
      label: What did the glass show?
      options:
        - The right picture, with no correction
        - The right picture, after the set-up's corrections
        - A wrong picture
        - Nothing
    validations:
      required: true
  - type: textarea
    id: report
    attributes:
      label: The set-up's report
      description: The guided set-up, in the demo or as <oled-setup>, ends with "Copy the report". If you got no picture, it is under "No luck? Report it". It has no serial number.
      render: text
    validations:
      required: true
  - type: dropdown
    id: refresh
    attributes:
      label: Does a still picture blink once a minute?
      description: That is the refresh, which by the datasheets should not show.
      options:
        - 'No'
        - 'Yes'
  - type: input
    id: module
    attributes:
      label: The module and the adapter
      description: What is printed on them, or where they are sold.
  - type: textarea
    id: more
    attributes:
      label: Anything else
      description: A photo of the glass helps most, and one of the wiring next.
