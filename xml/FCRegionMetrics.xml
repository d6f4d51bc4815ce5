<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="FCRegionMetrics" class="vtkFCRegionMetrics" label="FC Region Metrics">
      <Documentation short_help="Dye and residence time in a region."
                     long_help="Tabulate a region's dye, residence time and inflow over time.">
        Runs FC Transport through all its times, and gives a table with the columns Time, Volume,
        DyeMass, DyePeak, MeanResidenceTime, Inflow, RT1 and RT2.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type"><DataType value="vtkImageData"/></DataTypeDomain>
        <InputArrayDomain name="scalars" attribute_type="any" number_of_components="1"
                          optional="1"/>
        <Documentation>The output of FC Transport.</Documentation>
      </InputProperty>

      <StringVectorProperty name="RegionMask" label="Region Mask"
                            command="SetInputArrayToProcess" number_of_elements="5"
                            element_types="0 0 0 0 2" default_values_delimiter=";"
                            default_values="0;0;0;0;None">
        <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="None">
          <RequiredProperties><Property name="Input" function="Input"/></RequiredProperties>
        </ArrayListDomain>
        <Documentation>
          The region is the fluid where this array is non-zero. None is all the fluid.
        </Documentation>
      </StringVectorProperty>

      <DoubleVectorProperty name="AveragingTime" label="Averaging Time"
                            command="SetAveragingTime" number_of_elements="1"
                            default_values="0">
        <Documentation>
          The window of RT1 and RT2, in input time. It ends at each row. 0 is one cycle, or one
          output interval of a steady run.
        </Documentation>
      </DoubleVectorProperty>

      <Hints>
        <View type="XYChartView"/>
        <Representation view="XYChartView" type="FCRegionMetricsRepresentation"/>
        <ShowInMenu category="FC Transport"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
