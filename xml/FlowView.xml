<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="FCFlowView" class="vtkFCFlowView" label="FC Flow View">
      <Documentation short_help="The flow to draw under a result."
                     long_help="The speed, vorticity and solids of a result of FC Transport.">
        Gives the arrays FlowSpeed, FlowVorticity, FluidShare and NodeMarker, with no cell hidden.
        Inject Dye and the module fcfigures add this filter, and draw it under the dye.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups"><Group name="filters"/></ProxyGroupDomain>
        <DataTypeDomain name="input_type"><DataType value="vtkImageData"/></DataTypeDomain>
        <Documentation>The output of FC Transport.</Documentation>
      </InputProperty>
      <Hints>
        <Visibility replace_input="0"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="FCNodeMarkers" class="vtkThresholdPoints" label="FC Node Markers">
      <Documentation short_help="Walls, inlets, outlets and filled vectors."
                     long_help="The nodes at walls, inlets and outlets, and those that were filled.">
        Gives a point at each node of FC Flow View whose NodeMarker is not 0.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups"><Group name="filters"/></ProxyGroupDomain>
        <DataTypeDomain name="input_type"><DataType value="vtkImageData"/></DataTypeDomain>
        <Documentation>The output of FC Flow View.</Documentation>
      </InputProperty>
      <StringVectorProperty name="Markers" command="SetInputArrayToProcess" number_of_elements="5"
                            element_types="0 0 0 0 2" default_values_delimiter=";"
                            default_values="0;0;0;0;NodeMarker" panel_visibility="never"/>
      <DoubleVectorProperty name="Least" command="ThresholdByUpper" number_of_elements="1"
                            default_values="0.5" panel_visibility="never"/>
      <Hints>
        <Visibility replace_input="0"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
