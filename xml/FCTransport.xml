<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <FCTransportProxy name="FCTransport" class="vtkFCTransport" label="FC Transport">
      <Documentation short_help="Dye and residence time."
                     long_help="Compute how dye spreads and how long fluid has stayed.">
        Carries dye and residence time through a steady or time-dependent velocity field on a
        uniform grid, by Fourier continuation, which adds next to no numerical diffusion. Apply,
        then play. For any other mesh, apply Resample To Image first.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type"><DataType value="vtkDataSet"/></DataTypeDomain>
        <InputArrayDomain name="vectors" attribute_type="any" number_of_components="2,3"
                          optional="1"/>
        <InputArrayDomain name="scalars" attribute_type="any" number_of_components="1"
                          optional="1"/>
        <Documentation>A uniform grid in 1D, 2D or 3D with velocity, steady or a series.</Documentation>
      </InputProperty>

      <IntVectorProperty name="Mode" label="Mode"
                         command="SetMode" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Dye"/>
          <Entry value="1" text="Residence Time"/>
          <Entry value="2" text="Both"/>
        </EnumerationDomain>
        <Documentation>
          What to compute. Dye is a concentration from 0 to 1. Residence time is how long the fluid
          has been in the domain, in physical time.
        </Documentation>
      </IntVectorProperty>

      <StringVectorProperty name="Velocity" label="Velocity"
                            command="SetInputArrayToProcess" number_of_elements="5"
                            element_types="0 0 0 0 2" default_values_delimiter=";"
                            default_values="0;0;0;0;Automatic">
        <ArrayListDomain name="array_list" input_domain_name="vectors" none_string="Automatic">
          <RequiredProperties><Property name="Input" function="Input"/></RequiredProperties>
        </ArrayListDomain>
        <Documentation>
          A point or cell array with 2 or 3 components, in the grid's length unit per physical time.
          Automatic finds it by name, or uses Velocity X, Y and Z.
        </Documentation>
      </StringVectorProperty>

      <IntVectorProperty name="DyeSource" label="Dye Source"
                         command="SetDyeSource" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Points"/>
          <Entry value="1" text="Inlet Mask"/>
          <Entry value="2" text="Whole Inflow"/>
          <Entry value="3" text="Selection"/>
          <Entry value="4" text="None"/>
        </EnumerationDomain>
        <Documentation>
          Where dye is held at 1 during injection: round points, where an array is non-zero,
          wherever flow enters, or on selected points or cells.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="Mode" value="1" inverse="1"/>
        </Hints>
      </IntVectorProperty>

      <DoubleVectorProperty name="Diffusivity" label="Diffusivity"
                            command="SetDiffusivity" number_of_elements="1"
                            default_values="0">
        <Documentation>
          The dye's diffusivity D, in length² per physical time. It acts on residence time too.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="DiffusivityArray" index="4" value="None"/>
        </Hints>
      </DoubleVectorProperty>

      <!-- The domain replaces this default. It is one that nobody types, since ParaView takes a
           value equal to the default as not set. The 3D widget cannot be given an empty list. -->
      <DoubleVectorProperty name="InjectionPoints" label="Injection Points"
                            command="AddInjectionPoint" clean_command="RemoveAllInjectionPoints"
                            repeat_command="1" number_of_elements_per_command="3"
                            number_of_elements="3" default_values="1e30 1e30 1e30">
        <FCInjectionDomain name="suggestion">
          <RequiredProperties><Property name="Input" function="Input"/></RequiredProperties>
        </FCInjectionDomain>
        <Documentation>
          x, y and z of each point, in the grid's length unit. A point off a 2D grid's plane is
          projected onto it. A new filter picks one whose dye travels far.
        </Documentation>
      </DoubleVectorProperty>

      <!-- P moves the selected point, so the 3D widget starts with one selected. -->
      <IntVectorProperty name="SelectedPoint" number_of_elements="1" default_values="0"
                         is_internal="1" panel_visibility="never"/>

      <StringVectorProperty name="InletMask" label="Inlet Mask"
                            command="SetInputArrayToProcess" number_of_elements="5"
                            element_types="0 0 0 0 2" default_values_delimiter=";"
                            default_values="5;0;0;0;None">
        <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="None">
          <RequiredProperties><Property name="Input" function="Input"/></RequiredProperties>
        </ArrayListDomain>
        <Documentation>
          Nodes where this array is non-zero, on the boundary or inside, are held at 1 during
          injection.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="DyeSource" value="1"/>
        </Hints>
      </StringVectorProperty>

      <InputProperty name="Selection" command="SetInputConnection" port_index="1"
                     panel_visibility="default" null_on_empty="1">
        <DataTypeDomain name="input_type"><DataType value="vtkSelection"/></DataTypeDomain>
        <Documentation>
          Points or cells of the input that are held at 1 during injection.
        </Documentation>
        <Hints>
          <Optional/>
          <SelectionInput/>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="DyeSource" value="3"/>
        </Hints>
      </InputProperty>

      <DoubleVectorProperty name="InjectionRadius" label="Injection Radius"
                            command="SetInjectionRadius" number_of_elements="1"
                            default_values="0">
        <Documentation>
          The radius round each point, in the grid's length unit. One under a cell injects at the
          nearest node. 0 picks about two cells.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="DyeSource" value="0"/>
        </Hints>
      </DoubleVectorProperty>

      <IntVectorProperty name="SeparateDyes" label="Separate Dyes"
                         command="SetSeparateDyes" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Give each point its own dye, in the arrays Dye_0, Dye_1 and so on, and mix them like inks
          in DyeColor.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="DyeSource" value="0"/>
        </Hints>
      </IntVectorProperty>

      <DoubleVectorProperty name="InjectionStart" label="Injection Start"
                            command="SetInjectionStart" number_of_elements="1"
                            default_values="0">
        <Documentation>
          When injection starts, in input time from the first frame.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="DyeSource" value="4" inverse="1"/>
        </Hints>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="InjectionDuration" label="Injection Duration"
                            command="SetInjectionDuration" number_of_elements="1"
                            default_values="0">
        <Documentation>
          How long each injection lasts, in input time. 0 is endless.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="DyeSource" value="4" inverse="1"/>
        </Hints>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="InjectionPeriod" label="Injection Period"
                            command="SetInjectionPeriod" number_of_elements="1"
                            default_values="0">
        <Documentation>
          The time from the start of one injection to the next, in input time. 0 injects once.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="DyeSource" value="4" inverse="1"/>
        </Hints>
      </DoubleVectorProperty>

      <StringVectorProperty name="InitialDye" label="Initial Dye"
                            command="SetInputArrayToProcess" number_of_elements="5"
                            element_types="0 0 0 0 2" default_values_delimiter=";"
                            default_values="8;0;0;0;None" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="None">
          <RequiredProperties><Property name="Input" function="Input"/></RequiredProperties>
        </ArrayListDomain>
        <Documentation>
          The dye at the first time. The dye then stays from 0 to 1, or within this array's range if
          that is wider.
        </Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="FluidMask" label="Fluid Mask"
                            command="SetInputArrayToProcess" number_of_elements="5"
                            element_types="0 0 0 0 2" default_values_delimiter=";"
                            default_values="4;0;0;0;Automatic">
        <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="Automatic">
          <RequiredProperties><Property name="Input" function="Input"/></RequiredProperties>
        </ArrayListDomain>
        <Documentation>
          Fluid is where this array is at least Fluid Threshold; the rest is wall, and is never
          filled in. It may change with time. Automatic takes an array called FluidMask or Fluid, or
          one called Mask if the flow is faster where it is set.
        </Documentation>
      </StringVectorProperty>

      <DoubleVectorProperty name="FluidThreshold" label="Fluid Threshold"
                            command="SetFluidThreshold" number_of_elements="1"
                            default_values="0.5">
        <Documentation>
          The least value of Fluid Mask that is fluid, in that array's unit.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="Refinement" label="Refinement"
                         command="SetRefinement" number_of_elements="1"
                         default_values="1">
        <Documentation>
          Solve and output on a grid this many times finer, for dye filaments thinner than the
          velocity's cells. In 2D, twice as fine takes eight times as long.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="TimeScale" label="Time Scale"
                            command="SetTimeScale" number_of_elements="1"
                            default_values="1">
        <Documentation>
          Physical time per unit of input time. For files numbered 0, 1, 2 and so on, it is the time
          between frames.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="VelocityScale" label="Velocity Scale"
                            command="SetVelocityScale" number_of_elements="1"
                            default_values="1">
        <Documentation>
          A factor that turns the velocity into the grid's length unit per physical time, such as
          1000 for m/s on a grid in mm.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="Cycles" label="Cycles"
                         command="SetCycles" number_of_elements="1"
                         default_values="1">
        <Documentation>
          How many times a series is played, for periodic flows.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="InputTiming" value="0" inverse="1"/>
        </Hints>
      </IntVectorProperty>

      <DoubleVectorProperty name="Period" label="Period"
                            command="SetPeriod" number_of_elements="1"
                            default_values="0" panel_visibility="advanced">
        <Documentation>
          The length of one cycle, in input time. 0 is the span of the series plus one frame. If the
          last frame repeats the first, enter the span.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="InputTiming" value="0" inverse="1"/>
        </Hints>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="Duration" label="Duration"
                            command="SetDuration" number_of_elements="1"
                            default_values="0">
        <Documentation>
          How long to run a steady input, in input time from 0. 0 picks three flow-through times.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="InputTiming" value="0"/>
        </Hints>
      </DoubleVectorProperty>

      <IntVectorProperty name="OutputSteps" label="Output Steps"
                         command="SetOutputSteps" number_of_elements="1"
                         default_values="100" panel_visibility="advanced">
        <Documentation>
          Into how many equal intervals a steady input's duration is cut for output.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="InputTiming" value="1" inverse="1"/>
        </Hints>
      </IntVectorProperty>

      <StringVectorProperty name="VelocityX" label="Velocity X"
                            command="SetInputArrayToProcess" number_of_elements="5"
                            element_types="0 0 0 0 2" default_values_delimiter=";"
                            default_values="1;0;0;0;Automatic" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="Automatic">
          <RequiredProperties><Property name="Input" function="Input"/></RequiredProperties>
        </ArrayListDomain>
        <Documentation>
          The x component as a scalar array, in the grid's length unit per physical time. Used when
          Velocity is Automatic.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="Velocity" index="4" value="Automatic"/>
        </Hints>
      </StringVectorProperty>

      <StringVectorProperty name="VelocityY" label="Velocity Y"
                            command="SetInputArrayToProcess" number_of_elements="5"
                            element_types="0 0 0 0 2" default_values_delimiter=";"
                            default_values="2;0;0;0;Automatic" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="Automatic">
          <RequiredProperties><Property name="Input" function="Input"/></RequiredProperties>
        </ArrayListDomain>
        <Documentation>
          The y component as a scalar array, in the grid's length unit per physical time. Used when
          Velocity is Automatic.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="Velocity" index="4" value="Automatic"/>
        </Hints>
      </StringVectorProperty>

      <StringVectorProperty name="VelocityZ" label="Velocity Z"
                            command="SetInputArrayToProcess" number_of_elements="5"
                            element_types="0 0 0 0 2" default_values_delimiter=";"
                            default_values="3;0;0;0;Automatic" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="Automatic">
          <RequiredProperties><Property name="Input" function="Input"/></RequiredProperties>
        </ArrayListDomain>
        <Documentation>
          The z component as a scalar array, in the grid's length unit per physical time. Used when
          Velocity is Automatic.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="Velocity" index="4" value="Automatic"/>
        </Hints>
      </StringVectorProperty>

      <StringVectorProperty name="DiffusivityArray" label="Diffusivity Array"
                            command="SetInputArrayToProcess" number_of_elements="5"
                            element_types="0 0 0 0 2" default_values_delimiter=";"
                            default_values="9;0;0;0;None" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="None">
          <RequiredProperties><Property name="Input" function="Input"/></RequiredProperties>
        </ArrayListDomain>
        <Documentation>
          D as a function of place and time, in length² per physical time. It replaces Diffusivity.
        </Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="RegionMask" label="Region Mask"
                            command="SetInputArrayToProcess" number_of_elements="5"
                            element_types="0 0 0 0 2" default_values_delimiter=";"
                            default_values="7;0;0;0;None" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="None">
          <RequiredProperties><Property name="Input" function="Input"/></RequiredProperties>
        </ArrayListDomain>
        <Documentation>
          Residence time grows only where this array is non-zero.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="Mode" value="0" inverse="1"/>
        </Hints>
      </StringVectorProperty>

      <StringVectorProperty name="InflowMask" label="Inflow Mask"
                            command="SetInputArrayToProcess" number_of_elements="5"
                            element_types="0 0 0 0 2" default_values_delimiter=";"
                            default_values="6;0;0;0;Automatic" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="Automatic">
          <RequiredProperties><Property name="Input" function="Input"/></RequiredProperties>
        </ArrayListDomain>
        <Documentation>
          Non-zero at the inflow nodes of vessels that end inside the box. It replaces the search
          for openings. Automatic takes an array called InflowMask.
        </Documentation>
      </StringVectorProperty>

      <IntVectorProperty name="FindOpenings" label="Find Openings"
                         command="SetFindOpenings" number_of_elements="1"
                         default_values="1" panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>
          Without an Inflow Mask, look for places where flow really crosses the mask. The NodeKind
          array shows what was found.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="InflowMask" index="4" value="Automatic"/>
        </Hints>
      </IntVectorProperty>

      <StringVectorProperty name="Boundaries" label="Boundaries" command="AddBoundary"
                            clean_command="RemoveAllBoundaries" number_of_elements="6"
                            repeat_command="1" default_values_delimiter=";"
                            default_values="Automatic;Automatic;Automatic;Automatic;Automatic;Automatic"
                            panel_visibility="advanced">
        <Documentation>
          The box's faces, in the order x min, x max, y min, y max, z min, z max. Each is Automatic,
          Wall, Inflow, Outflow or Periodic. Automatic is inflow wherever and whenever flow enters,
          and zero normal gradient elsewhere. A periodic grid does not repeat its end node.
        </Documentation>
      </StringVectorProperty>

      <IntVectorProperty name="Axisymmetric" label="Axisymmetric"
                         command="SetAxisymmetric" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>
          Take a 2D grid as a half plane through an axis of symmetry. Its second axis is the radius.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="FillGaps" label="Fill Gaps"
                         command="SetFillGaps" number_of_elements="1"
                         default_values="1" panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>
          Fill dropped vectors from their neighbours in space and time, and bridge empty frames. Off
          makes every invalid vector a wall. The Filled array shows what was filled.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="GapFrames" label="Gap Frames"
                         command="SetGapFrames" number_of_elements="1"
                         default_values="3" panel_visibility="advanced">
        <Documentation>
          The most frames for which a patch of vectors can be missing and still be a gap. One that
          is missing for longer is a moving body.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="FillGaps" value="1"/>
        </Hints>
      </IntVectorProperty>

      <IntVectorProperty name="ReplaceOutliers" label="Replace Outliers"
                         command="SetReplaceOutliers" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>
          Replace the vectors that fail the normalised median test of Westerweel and Scarano.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="OutlierThreshold" label="Outlier Threshold"
                            command="SetOutlierThreshold" number_of_elements="1"
                            default_values="2" panel_visibility="advanced">
        <Documentation>
          The normalised residual, a pure number, above which a vector is an outlier.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="ReplaceOutliers" value="1"/>
        </Hints>
      </DoubleVectorProperty>

      <IntVectorProperty name="RemoveDivergence" label="Remove Divergence"
                         command="SetRemoveDivergence" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>
          Correct the velocity so that no dye is gained or lost at staircase walls or in noisy data.
          For whole incompressible flows with fixed walls; not for a plane cut from a 3D flow.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Scheme" label="Scheme"
                         command="SetScheme" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Bounded"/>
          <Entry value="1" text="Spectral"/>
        </EnumerationDomain>
        <Documentation>
          Bounded keeps dye and residence time within their ranges on any data. Spectral is the
          unlimited scheme, for smooth problems.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Integrator" label="Integrator"
                         command="SetIntegrator" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="RK4"/>
          <Entry value="1" text="AB4"/>
        </EnumerationDomain>
        <Documentation>
          The time integrator. RK4 goes further for the same work, and needs less memory.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="Courant" label="Courant"
                            command="SetCourant" number_of_elements="1"
                            default_values="0.5" panel_visibility="advanced">
        <Documentation>
          The time step times the sum over the axes of speed per spacing, a pure number. It is
          stable up to 0.9; halving it cuts the time error sixteenfold. AB4 gets the same share of
          its own limit.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="MaximumSteps" label="Maximum Steps"
                            command="SetMaximumSteps" number_of_elements="1"
                            default_values="1000000" panel_visibility="advanced">
        <Documentation>
          A run that would take more time steps than this is refused, as that usually means wrong
          units.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="Threads" label="Threads"
                         command="SetThreads" number_of_elements="1"
                         default_values="0" panel_visibility="advanced">
        <Documentation>
          How many threads to use. 0 is all cores, or one on each of several MPI ranks. The
          result is the same.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="CacheSize" label="Cache Size"
                            command="SetCacheSize" number_of_elements="1"
                            default_values="1024" panel_visibility="advanced">
        <Documentation>
          The memory for checkpoints, in MiB on each rank, that make going back in time quick.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="TimestepValues" information_only="1" repeatable="1">
        <TimeStepsInformationHelper/>
        <Documentation>The output times, in input time.</Documentation>
      </DoubleVectorProperty>

      <!-- The client sets it: 0 is steady, 1 a series, and 2 continuous in time. -->
      <IntVectorProperty name="InputTiming" number_of_elements="1" default_values="1"
                         information_only="1" si_class="vtkSIProperty" panel_visibility="never"/>

      <PropertyGroup label="Injection Points" panel_widget="InteractivePolyLine">
        <Property name="InjectionPoints" function="HandlePositions"/>
        <Property name="SelectedPoint" function="CurrentHandleIndex"/>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="Mode" value="1" inverse="1"/>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="DyeSource" value="0"/>
        </Hints>
      </PropertyGroup>
      <PropertyGroup label="Injection">
        <Property name="InletMask"/>
        <Property name="Selection"/>
        <Property name="InjectionRadius"/>
        <Property name="SeparateDyes"/>
        <Property name="InjectionStart"/>
        <Property name="InjectionDuration"/>
        <Property name="InjectionPeriod"/>
        <Property name="InitialDye"/>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                                   property="Mode" value="1" inverse="1"/>
        </Hints>
      </PropertyGroup>
      <PropertyGroup label="Domain">
        <Property name="FluidMask"/>
        <Property name="FluidThreshold"/>
        <Property name="Refinement"/>
        <Property name="RegionMask"/>
        <Property name="InflowMask"/>
        <Property name="FindOpenings"/>
        <Property name="Boundaries"/>
        <Property name="Axisymmetric"/>
      </PropertyGroup>
      <PropertyGroup label="Time and Units">
        <Property name="TimeScale"/>
        <Property name="VelocityScale"/>
        <Property name="Cycles"/>
        <Property name="Period"/>
        <Property name="Duration"/>
        <Property name="OutputSteps"/>
      </PropertyGroup>
      <PropertyGroup label="Input Data">
        <Property name="VelocityX"/>
        <Property name="VelocityY"/>
        <Property name="VelocityZ"/>
        <Property name="DiffusivityArray"/>
        <Property name="FillGaps"/>
        <Property name="GapFrames"/>
        <Property name="ReplaceOutliers"/>
        <Property name="OutlierThreshold"/>
        <Property name="RemoveDivergence"/>
      </PropertyGroup>
      <PropertyGroup label="Numerics">
        <Property name="Scheme"/>
        <Property name="Integrator"/>
        <Property name="Courant"/>
        <Property name="MaximumSteps"/>
        <Property name="Threads"/>
        <Property name="CacheSize"/>
      </PropertyGroup>

      <Hints>
        <InitializationHelper class="vtkSMFCTransportInitializer"/>
        <Representation view="RenderView" type="FCTransportRepresentation"/>
        <ShowInMenu category="FC Transport"/>
      </Hints>
    </FCTransportProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
